package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;

/** Normal with mean eta and standard deviation sigma. */
class GaussianLikelihood implements Likelihood {
  private double inverseSigma;
  private double logSigma;

  @Override
  public void setAuxiliaries(double[] values, int from) {
    inverseSigma = 1 / values[from];
    logSigma = Math.log(values[from]);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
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

  @Override
  public double constant(double y, double trials) {
    return -Special.LOG_SQRT_2PI;
  }

  @Override
  public void mean(Predictive row) {
    Vectors.copy(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return row.eta[0][draw] + row.auxiliaries[0][draw] * random.normal();
  }
}
