package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;

/** Exponential with log mean eta, as a density of the log of the response. */
final class ExponentialLikelihood implements Tails {
  static final Distribution EXPONENTIAL =
      Distribution.of(
          "exponential", Support.POSITIVE, Distribution.POSITIVE_LINKS, ExponentialLikelihood::new);

  private final Kernel kernel;

  ExponentialLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    Vectors.copy(y, logDensity);
    Vectors.addScaled(logDensity, -1, predictors[0]);
    kernel.exp(logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] -= slope[i];
      slope[i] -= 1;
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -y;
  }

  @Override
  public boolean isLogConcave() {
    return true;
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double value = upper ? -Math.exp(y - at.eta) : Link.CLOGLOG.log(y - at.eta);
    at.slopes[0] = upper ? -value : -Link.CLOGLOG.logSlope(y - at.eta, value);
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    return Math.exp(interval.point.eta) * (1 + interval.logMassSlope());
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return Math.exp(row.eta[0][draw]) * random.gamma(1);
  }
}
