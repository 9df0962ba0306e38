package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Gammas;
import io.puck.math.Incomplete;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Saddlepoint;
import io.puck.math.Special;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.Arrays;
import java.util.List;

/** Gamma with log mean eta and the given shape, as a density of the log of the response. */
final class GammaLikelihood implements BoundedLikelihood, Tails {
  static final Distribution GAMMA =
      Distribution.of(
          "gamma",
          Support.POSITIVE,
          Distribution.POSITIVE_LINKS,
          GammaLikelihood::new,
          Auxiliary.precision("shape"));

  private final Kernel kernel;
  private final RowValues shapes = new RowValues();
  private final List<RowValues> auxiliaries = List.of(shapes);
  private final double[] logRatio = new double[Kernel.ROWS];
  private final double[] constant = new double[Kernel.ROWS];
  private final double[] constantSlope = new double[Kernel.ROWS];

  GammaLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] shape = shapes.value;
    if (shapes.takeChange()) {
      for (int i = 0; i < shapes.distinct(); i++) {
        // shape log shape - shape - log gamma(shape), arranged not to cancel as the shape grows.
        constant[i] = 0.5 * shapes.log[i] - Special.LOG_SQRT_2PI - Special.stirlingError(shape[i]);
        constantSlope[i] = 0.5 / shape[i] - Special.stirlingErrorSlope(shape[i]);
      }
      shapes.spread(constant);
      shapes.spread(constantSlope);
    }
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byShape = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logRatio[i] = y[i] - eta[i];
    }
    kernel.exp(logRatio, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double excess = slope[i] - 1;
      logDensity[i] = constant[i] + shape[i] * (logRatio[i] - excess);
      byShape[i] = constantSlope[i] + (logRatio[i] - excess);
      slope[i] = shape[i] * excess;
    }
    for (int i = 0; (shapes.varies() || shape[0] > Saddlepoint.LARGE) && i < Kernel.ROWS; i++) {
      if (shape[i] > Saddlepoint.LARGE) {
        // The shape would magnify the rounding of the exponential.
        double deviance = Elementary.expm1mx(logRatio[i]);
        logDensity[i] = constant[i] - shape[i] * deviance;
        byShape[i] = constantSlope[i] - deviance;
        slope[i] = shape[i] * Elementary.expm1(logRatio[i]);
      }
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -y;
  }

  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
    double shape = shapes.value[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logRatio[i] = y[i] - eta[i];
    }
    double[] ratio = hessian.mixed();
    kernel.exp(logRatio, ratio);
    for (int i = 0; i < Kernel.ROWS; i++) {
      hessian.predictor()[i] = -shape * ratio[i];
      ratio[i] -= 1;
    }
    Arrays.fill(hessian.auxiliary(), 1 / shape - Gammas.trigamma(shape));
  }

  /**
   * With r the response over its mean, the third derivatives are shape r by eta, -r and 0 by both,
   * and from 0 to 2 / shape^3 by the shape.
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
      bounds[i] = y[i] - eta[i] + reach[i];
    }
    kernel.exp(bounds, bounds);
    double share = auxiliaryReach / (shape - auxiliaryReach);
    double byShape = auxiliaryReach < shape ? 2 * share * share * share : Double.POSITIVE_INFINITY;
    for (int i = 0; i < Kernel.ROWS; i++) {
      double t = reach[i];
      bounds[i] =
          (bounds[i] * t * t * ((shape + auxiliaryReach) * t + 3 * auxiliaryReach) + byShape) / 6;
    }
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double shape = at.auxiliaries[0];
    double logX = Math.log(shape) + y - at.eta;
    double x = Math.exp(logX);
    double value = Incomplete.logGamma(shape, x, logX, upper);
    double byLogX = Incomplete.byLogX(shape, x, logX, upper, value);
    at.slopes[0] = -byLogX;
    at.slopes[1] = Incomplete.byShape(shape, x, logX, upper, value) + byLogX / shape;
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    return Math.exp(interval.point.eta)
        * (1 + interval.logMassSlope() / interval.point.auxiliaries[0]);
  }

  @Override
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double size = row.auxiliaries[0][draw];
    return Math.exp(row.eta[0][draw]) * random.gamma(size) / size;
  }
}
