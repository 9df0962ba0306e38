package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Special;

/** Binomial with probability Phi(eta). */
final class ProbitLikelihood implements Likelihood {
  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      double logDensity = 0;
      double slope = 0;
      if (y[i] > 0) {
        logDensity += y[i] * Special.normalLogCdf(eta[i]);
        slope += y[i] * Special.normalLogCdfSlope(eta[i]);
      }
      double failures = trials[i] - y[i];
      if (failures > 0) {
        logDensity += failures * Special.normalLogCdf(-eta[i]);
        slope -= failures * Special.normalLogCdfSlope(-eta[i]);
      }
      terms.logDensity()[i] = logDensity;
      terms.slope()[i] = slope;
    }
  }
}
