package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.Saddlepoint;
import io.puck.math.Special;

/** Gamma with log mean eta and the given shape, as a density of the log of the response. */
final class GammaLikelihood implements Likelihood {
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
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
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
}
