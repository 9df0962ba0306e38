package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import io.puck.math.SkewNormal;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import io.puck.regression.prior.Prior;
import java.util.List;

/**
 * Skew normal with mean eta, standard deviation sigma and slant alpha. A standard variate z has the
 * mean c = sqrt(2 / pi) alpha / sqrt(1 + alpha^2), and the standard deviation w = sqrt(1 - c^2).
 */
final class SkewNormalLikelihood implements Tails {
  static final Distribution SKEW_NORMAL =
      Distribution.of(
          "skew_normal",
          Support.REAL,
          Distribution.REAL_LINKS,
          kernel -> new SkewNormalLikelihood(),
          Auxiliary.SIGMA,
          new Auxiliary(
              "alpha",
              List.of(Link.IDENTITY, Link.LOG, Link.SOFTPLUS),
              Prior.of(Prior.Distribution.NORMAL, 0, 4),
              1));

  private static final double SQRT_2_OVER_PI = Math.sqrt(2 / Math.PI);

  private final RowValues sigma = new RowValues();
  private final RowValues slant = new RowValues();
  private final List<RowValues> auxiliaries = List.of(sigma, slant);

  // For the latest slant.
  private double alpha = Double.NaN;
  private double c;
  private double cSlope;
  private double w;
  private double logW;

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  private void take(double next) {
    if (next != alpha) {
      alpha = next;
      double stretch = Math.sqrt(1 + alpha * alpha);
      c = SQRT_2_OVER_PI * alpha / stretch;
      cSlope = SQRT_2_OVER_PI / (stretch * stretch * stretch);
      w = Math.sqrt(1 - c * c);
      logW = Math.log(w);
    }
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      take(slant.value[i]);
      double u = (y[i] - predictors[0][i]) / sigma.value[i];
      double z = u * w + c;
      double logCdf = NormalTail.logCdf(alpha * z);
      double hazard = NormalTail.logCdfSlope(alpha * z, logCdf);
      double byZ = alpha * hazard - z;
      terms.logDensity()[i] = logW - sigma.log[i] - z * z / 2 + logCdf;
      terms.slope()[i] = -byZ * w / sigma.value[i];
      terms.auxiliarySlopes()[0][i] = -(1 + byZ * u * w) / sigma.value[i];
      terms.auxiliarySlopes()[1][i] = cSlope * (byZ * (1 - u * c / w) - c / (w * w)) + hazard * z;
    }
  }

  @Override
  public double constant(double y, double trials) {
    return Math.log(SQRT_2_OVER_PI);
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    take(at.auxiliaries[1]);
    double sign = upper ? -1 : 1;
    double u = (y - at.eta) / at.auxiliaries[0];
    double z = sign * (u * w + c);
    double value = SkewNormal.logCdf(z, sign * alpha);
    double byZ = sign * SkewNormal.byVariate(z, sign * alpha, value);
    at.slopes[0] = -byZ * w / at.auxiliaries[0];
    at.slopes[1] = at.slopes[0] * u;
    at.slopes[2] =
        byZ * cSlope * (1 - u * c / w) + sign * SkewNormal.bySlant(z, sign * alpha, value);
    return value;
  }

  @Override
  public void mean(Predictive row) {
    Vectors.copy(row.eta[0], row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    take(row.auxiliaries[1][draw]);
    double z = (alpha * Math.abs(random.normal()) + random.normal()) / Math.hypot(1, alpha);
    return row.eta[0][draw] + row.auxiliaries[0][draw] * (z - c) / w;
  }
}
