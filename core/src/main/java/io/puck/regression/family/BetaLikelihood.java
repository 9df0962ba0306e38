package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Special;

/** Beta with log odds eta of the mean, and precision phi. It takes the log odds of the response. */
final class BetaLikelihood implements Likelihood {
  private final Kernel kernel;
  private final double[] minusLogRest = new double[Kernel.ROWS];
  private final double[] negated = new double[Kernel.ROWS];
  private final double[] rest = new double[Kernel.ROWS];
  private double phi;
  private double logGamma;
  private double digamma;

  BetaLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    phi = values[from];
    logGamma = Special.logGamma(phi);
    digamma = Special.digamma(phi);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[] eta, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] byPhi = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      negated[i] = -eta[i];
    }
    kernel.softplus(y, minusLogRest);
    kernel.logistic(negated, logDensity, rest);
    kernel.logistic(eta, logDensity, slope);
    for (int i = 0; i < Kernel.ROWS; i++) {
      double mean = slope[i];
      double a = mean * phi;
      double b = rest[i] * phi;
      double digammaB = Special.digamma(b);
      double gap = y[i] - Special.digamma(a) + digammaB;
      logDensity[i] =
          logGamma - Special.logGamma(a) - Special.logGamma(b) + a * y[i] - phi * minusLogRest[i];
      slope[i] = a * rest[i] * gap;
      byPhi[i] = digamma - digammaB + mean * gap - minusLogRest[i];
    }
  }
}
