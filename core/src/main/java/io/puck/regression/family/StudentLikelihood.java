package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;

/** Student's t with location eta, scale sigma and nu degrees of freedom. */
final class StudentLikelihood implements Likelihood {
  /** Above this log, the square of a residual may have overflowed. */
  private static final double OVERFLOWING = 600;

  private final Kernel kernel;
  private final double[] logs = new double[Kernel.ROWS];
  private double inverseSigma;
  private double nu;
  private double constant;
  private double constantSlope;

  StudentLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    inverseSigma = 1 / values[from];
    nu = values[from + 1];
    // log gamma(h + 1/2) - log gamma(h) - log(h) / 2, arranged not to cancel as nu grows.
    double h = nu / 2;
    double log = Math.log1p(1 / nu);
    constant =
        h * log
            - 0.5
            + Special.stirlingError(h + 0.5)
            - Special.stirlingError(h)
            + Math.log(inverseSigma);
    constantSlope =
        0.5
            * (log
                - 1 / (nu + 1)
                + Special.stirlingErrorSlope(h + 0.5)
                - Special.stirlingErrorSlope(h));
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] bySigma = terms.auxiliarySlopes()[0];
    double[] byNu = terms.auxiliarySlopes()[1];
    double inverseNu = 1 / nu;
    for (int i = 0; i < Kernel.ROWS; i++) {
      double z = (y[i] - eta[i]) * inverseSigma;
      double pull = (nu + 1) * z / (nu + z * z);
      logs[i] = z * z * inverseNu;
      slope[i] = pull * inverseSigma;
      bySigma[i] = pull * z;
    }
    kernel.log1p(logs, logs);
    for (int i = 0; i < Kernel.ROWS; i++) {
      if (!(logs[i] < OVERFLOWING)) {
        double z = (y[i] - eta[i]) * inverseSigma;
        logs[i] = Elementary.log1pSquare(z, inverseNu);
        slope[i] = (nu + 1) / (y[i] - eta[i]);
        bySigma[i] = nu + 1;
      }
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = constant - 0.5 * (nu + 1) * logs[i];
      byNu[i] = constantSlope + 0.5 * (bySigma[i] * inverseNu - logs[i]);
      bySigma[i] = (bySigma[i] - 1) * inverseSigma;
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
    double half = row.auxiliaries[1][draw] / 2;
    return row.eta[0][draw]
        + row.auxiliaries[0][draw] * random.normal() * Math.sqrt(half / random.gamma(half));
  }
}
