package io.puck.regression.family;

import io.puck.math.Kernel;

/** Poisson with log mean eta. */
final class PoissonLikelihood implements Likelihood {
  private final Kernel kernel;

  PoissonLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    kernel.exp(eta, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = y[i] * eta[i] - slope[i];
      slope[i] = y[i] - slope[i];
    }
  }
}
