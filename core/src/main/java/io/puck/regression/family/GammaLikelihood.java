package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Gammas;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Saddlepoint;
import io.puck.math.Special;
import java.util.Arrays;

/** Gamma with log mean eta and the given shape, as a density of the log of the response. */
final class GammaLikelihood implements BoundedLikelihood {
  private final Kernel kernel;
  private final double[] logRatio = new double[Kernel.ROWS];
  private double shape;
  private double constant;
  private double constantSlope;

  GammaLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    shape = values[from];
    // shape log shape - shape - log gamma(shape), arranged not to cancel as the shape grows.
    constant = 0.5 * Math.log(shape) - Special.LOG_SQRT_2PI - Special.stirlingError(shape);
    constantSlope = 0.5 / shape - Special.stirlingErrorSlope(shape);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byShape = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logRatio[i] = y[i] - eta[i];
    }
    if (shape > Saddlepoint.LARGE) {
      // The shape would magnify the rounding of the exponential.
      for (int i = 0; i < Kernel.ROWS; i++) {
        double deviance = Elementary.expm1mx(logRatio[i]);
        logDensity[i] = constant - shape * deviance;
        byShape[i] = constantSlope - deviance;
        slope[i] = shape * Elementary.expm1(logRatio[i]);
      }
      return;
    }
    kernel.exp(logRatio, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double excess = slope[i] - 1;
      logDensity[i] = constant + shape * (logRatio[i] - excess);
      byShape[i] = constantSlope + (logRatio[i] - excess);
      slope[i] = shape * excess;
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -y;
  }

  @Override
  public void secondDerivatives(double[] y, double[] trials, double[] eta, Hessian hessian) {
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
  public void mean(Predictive row) {
    row.each.exp(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double size = row.auxiliaries[0][draw];
    return row.means[draw] * random.gamma(size) / size;
  }
}
