package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;

/** Normal with mean eta and standard deviation sigma. */
class GaussianLikelihood implements Tails {
  static final Distribution GAUSSIAN =
      Distribution.of(
          "gaussian",
          Support.REAL,
          Distribution.REAL_LINKS,
          kernel -> new GaussianLikelihood(),
          Auxiliary.SIGMA);

  private final RowValues sigma = new RowValues();
  private final List<RowValues> auxiliaries = List.of(sigma);
  private final double[] inverseSigma = new double[Kernel.ROWS];

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluateDensity(double[] y, double[] trials, double[][] predictors, Terms terms) {
    if (sigma.takeChange()) {
      sigma.reciprocals(inverseSigma);
    }
    double[] eta = predictors[0];
    double[] logSigma = sigma.log;
    double[] inverse = inverseSigma;
    double[] logDensity = terms.logDensity();
    for (int i = 0; i < Kernel.ROWS; i++) {
      double z = (y[i] - eta[i]) * inverse[i];
      logDensity[i] = -0.5 * z * z - logSigma[i];
    }
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    if (sigma.takeChange()) {
      sigma.reciprocals(inverseSigma);
    }
    double[] eta = predictors[0];
    double[] logSigma = sigma.log;
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] bySigma = terms.auxiliarySlopes()[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      double z = (y[i] - eta[i]) * inverseSigma[i];
      logDensity[i] = -0.5 * z * z - logSigma[i];
      slope[i] = z * inverseSigma[i];
      bySigma[i] = (z * z - 1) * inverseSigma[i];
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -Special.LOG_SQRT_2PI;
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double scale = upper ? -at.auxiliaries[0] : at.auxiliaries[0];
    double z = (y - at.eta) / scale;
    double value = NormalTail.logCdf(z);
    double slope = NormalTail.logCdfSlope(z, value);
    at.slopes[0] = -slope / scale;
    at.slopes[1] = -slope * z / at.auxiliaries[0];
    return value;
  }

  @Override
  public double truncatedMean(Interval interval) {
    double sd = interval.point.auxiliaries[0];
    return interval.point.eta + sd * sd * interval.logMassSlope();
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
