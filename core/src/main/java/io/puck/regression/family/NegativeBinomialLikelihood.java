package io.puck.regression.family;

import io.puck.math.Gammas;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.prior.Prior;
import java.util.List;

/**
 * Negative binomial with log mean eta and variance mean + mean^2 / shape.
 *
 * <p>The log density is R(y) + y eta - (y + shape) log(1 + mean / shape), where R(y) is the sum of
 * log(1 + k / shape) over k below y. In that form it passes smoothly into the Poisson.
 */
final class NegativeBinomialLikelihood implements BoundedLikelihood, Counts {
  static final Distribution NEGBINOMIAL =
      Distribution.of(
          "negbinomial",
          Support.COUNT,
          Distribution.COUNT_LINKS,
          NegativeBinomialLikelihood::new,
          new Auxiliary(
              "shape", Auxiliary.POSITIVE, Prior.of(Prior.Distribution.INV_GAMMA, 0.4, 0.3), 1));

  private static final int TABLED = 4 * Special.STIRLING_FROM;

  private final Kernel kernel;
  private final double[] rising = new double[TABLED + 1];
  private final double[] risingSlope = new double[TABLED + 1];
  private final double[] logRatio = new double[Kernel.ROWS];
  private final double[] other = new double[Kernel.ROWS];
  private final RowValues shapes = new RowValues();
  private final List<RowValues> auxiliaries = List.of(shapes);
  private final double[] inverseShape = new double[Kernel.ROWS];
  private double beyond;
  private double beyondSlope;

  NegativeBinomialLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  private void tabulate(double shape) {
    for (int k = 0; k < TABLED; k++) {
      rising[k + 1] = rising[k] + Math.log1p(k / shape);
      risingSlope[k + 1] = risingSlope[k] - k / (shape + k) / shape;
    }
    double log = Math.log1p(TABLED / shape);
    beyond = rising[TABLED] - stirling(TABLED, shape, log);
    beyondSlope = risingSlope[TABLED] - stirlingSlope(TABLED, shape, log);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] shape = shapes.value;
    if (shapes.takeChange()) {
      shapes.reciprocals(inverseShape);
      if (!shapes.varies()) {
        tabulate(shape[0]);
      }
    }
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byShape = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logRatio[i] = eta[i] - shapes.log[i];
    }
    kernel.logistic(logRatio, logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double pull = (y[i] + shape[i]) * slope[i];
      byShape[i] = pull * inverseShape[i] - logDensity[i];
      logDensity[i] = y[i] * eta[i] - (y[i] + shape[i]) * logDensity[i];
      slope[i] = y[i] - pull;
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      if (shapes.varies()) {
        logDensity[i] += Gammas.risingExcess(shape[i], y[i]);
        byShape[i] += Gammas.digammaRise(shape[i], y[i]) - y[i] * inverseShape[i];
      } else if (y[i] <= TABLED) {
        logDensity[i] += rising[(int) y[i]];
        byShape[i] += risingSlope[(int) y[i]];
      } else {
        double log = Math.log1p(y[i] / shape[i]);
        logDensity[i] += beyond + stirling(y[i], shape[i], log);
        byShape[i] += beyondSlope + stirlingSlope(y[i], shape[i], log);
      }
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -Gammas.logGamma(y + 1);
  }

  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
    double shape = shapes.value[0];
    kernel.exp(eta, other);
    double atZero = Gammas.trigamma(shape);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double mean = other[i];
      double total = mean + shape;
      double residual = (y[i] - mean) / (total * total);
      hessian.predictor()[i] = -(y[i] + shape) * (mean / total) * (shape / total);
      hessian.mixed()[i] = mean * residual;
      hessian.auxiliary()[i] =
          (y[i] == 0 ? 0 : Gammas.trigamma(y[i] + shape) - atZero)
              + mean / total / shape
              + residual;
    }
  }

  /**
   * With D = mean + shape, E = y + shape, p = mean / D and q = 1 - p, the third derivatives are -E
   * p q (q - p) by eta; E p (q - p) / D - p q and -2 p (y - mean) / D^2 by both; and by the shape a
   * term from 0 to 2 / shape^3, which a count of 0 lacks, less (y - mean)^2 (2 E + D) / (E^2 D^3).
   * Each factor is taken at its worst.
   */
  @Override
  public void remainderBounds(
      double[] y,
      double[] trials,
      double[] eta,
      double[] reach,
      double auxiliaryReach,
      double[] bounds) {
    double shape = shapes.value[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      other[i] = eta[i] - reach[i];
      bounds[i] = eta[i] + reach[i];
    }
    kernel.exp(other, other);
    kernel.exp(bounds, bounds);
    double s = auxiliaryReach;
    double least = shape - s;
    double most = shape + s;
    for (int i = 0; i < Kernel.ROWS; i++) {
      double t = reach[i];
      double d = other[i] + least;
      double e = y[i] + least;
      double p = bounds[i] / (bounds[i] + least);
      double pq = Math.min(0.25, p * most / (other[i] + most));
      double gap = Math.max(bounds[i] - y[i], y[i] - other[i]) / d;
      double byEta = (y[i] + most) * Math.min(0.1, pq);
      double byEtaTwice = pq + (y[i] + most) * p / d;
      double byShapeTwice = 2 * p * gap / d;
      double byShape =
          Math.max(y[i] == 0 ? 0 : 2 / (least * least * least), gap * gap * (2 / d + 1 / e) / e);
      bounds[i] =
          least > 0
              ? (t * t * (byEta * t + 3 * byEtaTwice * s)
                      + s * s * (3 * byShapeTwice * t + byShape * s))
                  / 6
              : Double.POSITIVE_INFINITY;
    }
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double shape = at.auxiliaries[0];
    double value = at.logBetaTail(shape, y + 1, Math.log(shape) - at.eta, upper);
    at.slopes[0] = -at.byLogOdds;
    at.slopes[1] = at.byFirstShape + at.byLogOdds / shape;
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    double mean = Math.exp(interval.point.eta);
    return mean + (1 + mean / interval.point.auxiliaries[0]) * interval.logMassSlope();
  }

  @Override
  public void logMassAtZero(Predictive row, double[] result) {
    double[] shape = row.auxiliaries[0];
    for (int s = 0; s < result.length; s++) {
      result[s] = row.means[s] / shape[s];
    }
    row.each.log1p(result, false, result);
    for (int s = 0; s < result.length; s++) {
      result[s] *= -shape[s];
    }
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double size = row.auxiliaries[0][draw];
    return random.count(Math.exp(row.eta[0][draw]) * random.gamma(size) / size);
  }

  /** R(y), up to a term in the shape alone, given log(1 + y / shape). */
  private static double stirling(double y, double shape, double log) {
    return (y + shape - 0.5) * log - y + Special.stirlingError(y + shape);
  }

  private static double stirlingSlope(double y, double shape, double log) {
    return log - (1 - 0.5 / (y + shape)) * y / shape + Special.stirlingErrorSlope(y + shape);
  }
}
