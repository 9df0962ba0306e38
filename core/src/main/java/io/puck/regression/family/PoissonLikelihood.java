package io.puck.regression.family;

import io.puck.math.Gammas;
import io.puck.math.Incomplete;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;

/** Poisson with log mean eta. */
final class PoissonLikelihood implements BoundedLikelihood, Counts {
  static final Distribution POISSON =
      Distribution.of("poisson", Support.COUNT, Distribution.COUNT_LINKS, PoissonLikelihood::new);

  /** Up to this mean, adding up the masses of the counts is quicker than drawing them. */
  private static final double LARGEST_SUMMED = 60;

  private final Kernel kernel;

  PoissonLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    kernel.exp(eta, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - slope[i];
      slope[i] = y[i] - slope[i];
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -Gammas.logGamma(y + 1);
  }

  @Override
  public boolean isLogConcave() {
    return true;
  }

  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
    kernel.exp(eta, hessian.predictor());
    Vectors.scale(hessian.predictor(), -1);
  }

  /** The third derivative is minus the mean. */
  @Override
  public void remainderBounds(
      double[] y,
      double[] trials,
      double[] eta,
      double[] reach,
      double auxiliaryReach,
      double[] bounds) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      bounds[i] = eta[i] + reach[i];
    }
    kernel.exp(bounds, bounds);
    for (int i = 0; i < Kernel.ROWS; i++) {
      bounds[i] *= reach[i] * reach[i] * reach[i] / 6;
    }
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double mean = Math.exp(at.eta);
    double value = Incomplete.logGamma(y + 1, mean, at.eta, !upper);
    at.slopes[0] = Incomplete.byLogX(y + 1, mean, at.eta, !upper, value);
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    return Math.exp(interval.point.eta) + interval.logMassSlope();
  }

  @Override
  public void logMassAtZero(Predictive row, double[] result) {
    Vectors.copy(row.means, result);
    Vectors.scale(result, -1);
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.count(Math.exp(row.eta[0][draw]));
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    if (!(mean < LARGEST_SUMMED)) {
      return Double.NaN;
    }
    double[] masses = row.work;
    logMassAtZero(row, masses);
    row.each.exp(masses, masses);
    double left = probability;
    for (int count = 0; count < 4 * LARGEST_SUMMED; count++) {
      left -= row.average(masses);
      if (left <= 0) {
        return count;
      }
      double inverse = 1.0 / (count + 1);
      for (int s = 0; s < masses.length; s++) {
        masses[s] *= row.means[s] * inverse;
      }
    }
    return Double.NaN;
  }
}
