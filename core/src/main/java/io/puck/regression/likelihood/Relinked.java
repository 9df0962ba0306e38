package io.puck.regression.likelihood;

import io.puck.math.Elementwise;
import io.puck.math.Kernel;

/** A likelihood whose mean has another link than the one that it is written for. */
public final class Relinked extends Wrapper<Likelihood> {
  private final Link link;
  private final Link own;
  private final Elementwise each;
  private final double[][] converted = new double[1][Kernel.ROWS];
  private final double[] slopes = new double[Kernel.ROWS];

  public Relinked(Kernel kernel, Likelihood inner, Link own, Link link) {
    super(inner);
    this.link = link;
    this.own = own;
    this.each = new Elementwise(kernel);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    link.convert(own, each, predictors[0], converted[0], slopes);
    inner.evaluate(y, trials, converted, terms);
    double[] slope = terms.slope();
    for (int i = 0; i < Kernel.ROWS; i++) {
      slope[i] *= slopes[i];
    }
  }

  @Override
  public void mean(Predictive row) {
    row.convert(0, link, own);
    inner.mean(row);
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    return inner.quantile(row, mean, probability);
  }
}
