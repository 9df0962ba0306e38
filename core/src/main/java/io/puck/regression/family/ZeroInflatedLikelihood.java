package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Support;

/**
 * A count that is 0 with probability zi, and otherwise follows a family whose mass at 0 is exact.
 */
final class ZeroInflatedLikelihood extends ZeroMixture {
  private final double[] atZero = new double[Kernel.ROWS];

  private ZeroInflatedLikelihood(Kernel kernel, Likelihood counts) {
    super(kernel, (Counts) counts);
  }

  static Distribution of(Distribution counts) {
    return counts.mixed(
        "zero_inflated_", Support.COUNT, Auxiliary.probability("zi"), ZeroInflatedLikelihood::new);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluate(y, trials, predictors, terms);
    double[] logDensity = terms.logDensity();
    double[] byZi = terms.auxiliarySlopes()[before];
    kernel.exp(logDensity, atZero);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double zi = zeros.value[i];
      if (y[i] > 0) {
        logDensity[i] += zeros.logRest[i];
        byZi[i] = -1 / (1 - zi);
        continue;
      }
      double mass = zi + (1 - zi) * atZero[i];
      double share = (1 - zi) * atZero[i] / mass;
      logDensity[i] = Math.log(mass);
      byZi[i] = (1 - atZero[i]) / mass;
      terms.slope()[i] = Elementary.weigh(share, terms.slope()[i]);
      for (int k = 0; k < before; k++) {
        terms.auxiliarySlopes()[k][i] *= share;
      }
    }
  }
}
