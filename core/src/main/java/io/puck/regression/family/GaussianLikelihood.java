package io.puck.regression.family;

import io.puck.math.Kernel;

/** Normal with mean eta and standard deviation sigma. */
final class GaussianLikelihood implements Likelihood {
  private double inverseSigma;
  private double logSigma;

  @Override
  public void setAuxiliaries(double[] values, int from) {
    inverseSigma = 1 / values[from];
    logSigma = Math.log(values[from]);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] bySigma = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      double z = (y[i] - eta[i]) * inverseSigma;
      logDensity[i] = -0.5 * z * z - logSigma;
      slope[i] = z * inverseSigma;
      bySigma[i] = (z * z - 1) * inverseSigma;
    }
  }
}
