package io.puck.regression.family;

import io.puck.math.Kernel;

/** Binomial with log odds eta. */
final class LogitLikelihood implements Likelihood {
  private final Kernel kernel;

  LogitLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    kernel.logistic(eta, logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - trials[i] * logDensity[i];
      slope[i] = y[i] - trials[i] * slope[i];
    }
  }

  @Override
  public void evaluateDensity(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    kernel.softplus(eta, logDensity);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - trials[i] * logDensity[i];
    }
  }
}
