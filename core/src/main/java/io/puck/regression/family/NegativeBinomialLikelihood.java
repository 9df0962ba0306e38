package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Special;

/**
 * Negative binomial with log mean eta and variance mean + mean^2 / shape.
 *
 * <p>The log density is R(y) + y eta - (y + shape) log(1 + mean / shape), where R(y) is the sum of
 * log(1 + k / shape) over k below y. In that form it passes smoothly into the Poisson.
 */
final class NegativeBinomialLikelihood implements Likelihood {
  private static final int TABLED = 4 * Special.STIRLING_FROM;

  private final Kernel kernel;
  private final double[] rising = new double[TABLED + 1];
  private final double[] risingSlope = new double[TABLED + 1];
  private final double[] logRatio = new double[Kernel.ROWS];
  private double shape;
  private double logShape;
  private double beyond;
  private double beyondSlope;

  NegativeBinomialLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    shape = values[from];
    logShape = Math.log(shape);
    for (int k = 0; k < TABLED; k++) {
      rising[k + 1] = rising[k] + Math.log1p(k / shape);
      risingSlope[k + 1] = risingSlope[k] - k / (shape + k) / shape;
    }
    double log = Math.log1p(TABLED / shape);
    beyond = rising[TABLED] - stirling(TABLED, log);
    beyondSlope = risingSlope[TABLED] - stirlingSlope(TABLED, log);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byShape = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      logRatio[i] = eta[i] - logShape;
    }
    kernel.logistic(logRatio, logDensity, slope);
    double inverseShape = 1 / shape;
    for (int i = 0; i < Kernel.ROWS; i++) {
      double pull = (y[i] + shape) * slope[i];
      byShape[i] = pull * inverseShape - logDensity[i];
      logDensity[i] = y[i] * eta[i] - (y[i] + shape) * logDensity[i];
      slope[i] = y[i] - pull;
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      if (y[i] <= TABLED) {
        logDensity[i] += rising[(int) y[i]];
        byShape[i] += risingSlope[(int) y[i]];
      } else {
        double log = Math.log1p(y[i] / shape);
        logDensity[i] += beyond + stirling(y[i], log);
        byShape[i] += beyondSlope + stirlingSlope(y[i], log);
      }
    }
  }

  /** R(y), up to a term in the shape alone, given log(1 + y / shape). */
  private double stirling(double y, double log) {
    return (y + shape - 0.5) * log - y + Special.stirlingError(y + shape);
  }

  private double stirlingSlope(double y, double log) {
    return log - (1 - 0.5 / (y + shape)) * y / shape + Special.stirlingErrorSlope(y + shape);
  }
}
