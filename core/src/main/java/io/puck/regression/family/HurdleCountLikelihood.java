package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Elementwise;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;

/**
 * A count that is 0 with probability hu, and otherwise follows a family that is truncated to leave
 * out 0.
 */
final class HurdleCountLikelihood extends ZeroMixture {
  private static final double[] NONE = new double[Kernel.ROWS];

  private final Counts counts;
  private final Elementwise each;
  private final Terms atZero;
  private final double[] odds = new double[Kernel.ROWS];
  private final double[] slopes;
  private final Interval positive;

  private HurdleCountLikelihood(Kernel kernel, Likelihood counts) {
    super(kernel, (Counts) counts);
    this.counts = (Counts) counts;
    this.each = new Elementwise(kernel);
    this.atZero = new Terms(1, before);
    this.slopes = new double[2 + before];
    this.positive = new Interval(inner, Support.COUNT);
    positive.high = Double.NaN;
  }

  static Distribution of(Distribution counts) {
    return counts.mixed(
        "hurdle_", Support.COUNT, Auxiliary.probability("hu"), HurdleCountLikelihood::new);
  }

  /** Truncation divides by 1 - P(0), which is to multiply by 1 plus the odds of a 0. */
  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluate(y, trials, predictors, terms);
    inner.evaluate(NONE, trials, predictors, atZero);
    double[] scratch = atZero.logDensity();
    Vectors.scale(scratch, -1);
    each.expm1(scratch, odds);
    for (int i = 0; i < Kernel.ROWS; i++) {
      odds[i] = 1 / odds[i];
    }
    kernel.log1p(odds, scratch);
    Vectors.addScaled(terms.logDensity(), 1, scratch);
    addOdds(terms.slope(), atZero.slope());
    for (int k = 0; k < before; k++) {
      addOdds(terms.auxiliarySlopes()[k], atZero.auxiliarySlopes()[k]);
    }
    findZeros(y, 0);
    mix(terms);
  }

  private void addOdds(double[] sum, double[] factors) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      sum[i] += odds[i] * factors[i];
    }
  }

  @Override
  double logAbove(double y, RowPoint at) {
    double logPositive = inner.logTail(0, true, at);
    Vectors.copy(at.slopes, slopes);
    double value = inner.logTail(y, true, at) - logPositive;
    Vectors.addScaled(at.slopes, -1, slopes);
    return value;
  }

  @Override
  void otherMean(Predictive row) {
    inner.mean(row);
    counts.logMassAtZero(row, row.work);
    for (int s = 0; s < row.means.length; s++) {
      row.means[s] /= -Elementary.expm1(row.work[s]);
    }
  }

  @Override
  double otherDraw(Predictive row, int draw, RandomStream random) {
    return positive.draw(row, draw, random);
  }
}
