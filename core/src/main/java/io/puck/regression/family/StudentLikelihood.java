package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import io.puck.regression.prior.Prior;
import java.util.List;

/** Student's t with location eta, scale sigma and nu degrees of freedom. */
final class StudentLikelihood implements Tails {
  static final Distribution STUDENT =
      Distribution.of(
          "student",
          Support.REAL,
          Distribution.REAL_LINKS,
          StudentLikelihood::new,
          Auxiliary.SIGMA,
          new Auxiliary(
              "nu",
              List.of(Link.LOGM1, Link.IDENTITY),
              Prior.of(Prior.Distribution.GAMMA, 2, 0.1),
              11));

  /** Above this log, the square of a residual may have overflowed. */
  private static final double OVERFLOWING = 600;

  private final Kernel kernel;
  private final double[] logs = new double[Kernel.ROWS];
  private final RowValues sigma = new RowValues();
  private final RowValues freedom = new RowValues();
  private final List<RowValues> auxiliaries = List.of(sigma, freedom);
  private final double[] inverseSigma = new double[Kernel.ROWS];
  private final double[] inverseNu = new double[Kernel.ROWS];
  private final double[] constant = new double[Kernel.ROWS];
  private final double[] constantSlope = new double[Kernel.ROWS];

  StudentLikelihood(Kernel kernel) {
    this.kernel = kernel;
  }

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  /**
   * The value of log gamma(h + 1/2) - log gamma(h) - log(h) / 2 at h = nu / 2, arranged not to
   * cancel as nu grows.
   */
  private static double normaliser(double nu) {
    return nu / 2 * Elementary.log1p(1 / nu)
        - 0.5
        + Special.stirlingError(nu / 2 + 0.5)
        - Special.stirlingError(nu / 2);
  }

  private void prepare() {
    if (sigma.takeChange()) {
      sigma.reciprocals(inverseSigma);
    }
    if (freedom.takeChange()) {
      freedom.reciprocals(inverseNu);
      for (int i = 0; i < freedom.distinct(); i++) {
        double nu = freedom.value[i];
        constant[i] = normaliser(nu);
        constantSlope[i] =
            0.5
                * (Elementary.log1p(1 / nu)
                    - 1 / (nu + 1)
                    + Special.stirlingErrorSlope(nu / 2 + 0.5)
                    - Special.stirlingErrorSlope(nu / 2));
      }
      freedom.spread(constant);
      freedom.spread(constantSlope);
    }
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    prepare();
    double[] eta = predictors[0];
    double[] nu = freedom.value;
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] bySigma = terms.auxiliarySlopes()[0];
    double[] byNu = terms.auxiliarySlopes()[1];
    for (int i = 0; i < Kernel.ROWS; i++) {
      double z = (y[i] - eta[i]) * inverseSigma[i];
      double pull = (nu[i] + 1) * z / (nu[i] + z * z);
      logs[i] = z * z * inverseNu[i];
      slope[i] = pull * inverseSigma[i];
      bySigma[i] = pull * z;
    }
    kernel.log1p(logs, logs);
    for (int i = 0; i < Kernel.ROWS; i++) {
      if (!(logs[i] < OVERFLOWING)) {
        double z = (y[i] - eta[i]) * inverseSigma[i];
        logs[i] = Elementary.log1pSquare(z, inverseNu[i]);
        slope[i] = (nu[i] + 1) / (y[i] - eta[i]);
        bySigma[i] = nu[i] + 1;
      }
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      logDensity[i] = constant[i] - sigma.log[i] - 0.5 * (nu[i] + 1) * logs[i];
      byNu[i] = constantSlope[i] + 0.5 * (bySigma[i] * inverseNu[i] - logs[i]);
      bySigma[i] = (bySigma[i] - 1) * inverseSigma[i];
    }
  }

  @Override
  public double constant(double y, double trials) {
    return -Special.LOG_SQRT_2PI;
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double nu = at.auxiliaries[1];
    double t = (y - at.eta) / at.auxiliaries[0];
    double beyond =
        at.logBetaTail(nu / 2, 0.5, Math.log(nu) - 2 * Math.log(Math.abs(t)), false) - Math.log(2);
    at.slopes[0] = (t > 0 ? 1 : -1) * Math.exp(logDensity(t, nu) - beyond) / at.auxiliaries[0];
    at.slopes[1] = at.slopes[0] * t;
    at.slopes[2] = at.byFirstShape / 2 + at.byLogOdds / nu;
    return upper == (t > 0) ? beyond : at.complement(beyond);
  }

  private static double logDensity(double t, double nu) {
    return normaliser(nu) - Special.LOG_SQRT_2PI - (nu + 1) / 2 * Elementary.log1pSquare(t, 1 / nu);
  }

  @Override
  public double truncatedMean(Interval interval) {
    RowPoint at = interval.point;
    double logMass = interval.logMass();
    return at.eta
        + at.auxiliaries[0]
            * (meanAbove(interval.low, at, logMass) - meanAbove(interval.high, at, logMass));
  }

  /** The integral of t above a point is (nu + t^2) / (nu - 1) times the density there. */
  private static double meanAbove(double y, RowPoint at, double logMass) {
    double nu = at.auxiliaries[1];
    double t = (y - at.eta) / at.auxiliaries[0];
    return Double.isNaN(y) ? 0 : (nu + t * t) / (nu - 1) * Math.exp(logDensity(t, nu) - logMass);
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
