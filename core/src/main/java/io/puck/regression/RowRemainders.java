package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.Vectors;
import io.puck.model.density.Remainders;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import java.util.function.LongFunction;

/** The remainders of a regression's expanded rows, for one chain. */
final class RowRemainders implements Remainders {
  private final Expansion.Recipe recipe;
  private final double rate;
  private final int exactRows;
  private final LongFunction<Block> pages;
  private final LogLikelihood approximation;
  private final LogLikelihood whole;
  private final BlockExpansion expansion;
  private final LinearPredictor predictor;
  private final Likelihood likelihood;
  private final Likelihood.Terms terms = new Likelihood.Terms(1, 1);
  private final double[][] moved = new double[1][Kernel.ROWS];
  private final double[] change = new double[Kernel.ROWS];
  private final double[] step;
  private final double[] scratch;

  /** A page's rows have their weights over their bounds. */
  RowRemainders(
      Expansion.Recipe recipe,
      double rate,
      Design exact,
      LongFunction<Block> pages,
      LogLikelihood approximation,
      LogLikelihood whole) {
    this.recipe = recipe;
    this.rate = rate;
    this.exactRows = exact.rows();
    this.pages = pages;
    this.approximation = approximation;
    this.whole = whole;
    this.expansion = recipe.newExpansion(exact);
    this.predictor = new LinearPredictor(exact, recipe.specification(), 0, Kernels.fastest());
    this.likelihood = recipe.specification().newLikelihood(Kernels.fastest());
    this.step = new double[recipe.ball().centre().length];
    this.scratch = new double[step.length];
  }

  @Override
  public double rate() {
    return rate;
  }

  @Override
  public int rows() {
    return recipe.rows();
  }

  /** The quadratic costs as much as a row for each value. */
  @Override
  public double cost() {
    return (double) (exactRows + step.length) / rows();
  }

  @Override
  public double size(double[] point) {
    double distance = recipe.ball().whiten(point, scratch);
    return distance <= recipe.ball().radius()
        ? distance * distance * distance
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void changes(long page, double[] from, double[] to, double[] results) {
    Block block = pages.apply(page);
    expansion.expand(block);
    Arrays.fill(results, 0);
    add(block, to, 1, results);
    add(block, from, -1, results);
  }

  private void add(Block block, double[] point, int sign, double[] results) {
    System.arraycopy(point, 0, step, 0, step.length);
    Vectors.addScaled(step, -1, recipe.ball().centre());
    predictor.begin(step);
    predictor.predictChange(block, change);
    Vectors.copy(expansion.eta, moved[0]);
    Vectors.addScaled(moved[0], 1, change);
    int linear = recipe.specification().linearSize();
    likelihood.setAuxiliaries(point, linear);
    likelihood.evaluateDensity(block.response, block.trials(), moved, terms);
    double s = linear < step.length ? step[linear] : 0;
    Likelihood.Terms first = expansion.terms;
    BoundedLikelihood.Hessian second = expansion.second;
    double[] weights = block.weights();
    for (int i = 0; i < Kernel.ROWS; i++) {
      double t = change[i];
      double rise =
          t * (first.slope()[i] + second.predictor()[i] * t / 2 + second.mixed()[i] * s)
              + s * (first.auxiliarySlopes()[0][i] + second.auxiliary()[i] * s / 2);
      results[i] += sign * weights[i] * (terms.logDensity()[i] - first.logDensity()[i] - rise);
    }
  }

  @Override
  public double change(double[] from, double[] to) {
    return (whole.at(to, scratch) - whole.at(from, scratch))
        - (approximation.at(to, scratch) - approximation.at(from, scratch));
  }
}
