package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;

/** The asymmetric Laplace distribution with scale sigma, of which eta is the given quantile. */
final class AsymmetricLaplaceLikelihood implements Tails {
  static final Distribution ASYM_LAPLACE =
      Distribution.of(
          "asym_laplace",
          Support.REAL,
          List.of(Link.IDENTITY, Link.LOG, Link.INVERSE, Link.SOFTPLUS),
          kernel -> new AsymmetricLaplaceLikelihood(),
          Auxiliary.SIGMA,
          Auxiliary.probability("quantile"));

  private final RowValues sigma = new RowValues();
  private final RowValues quantile = new RowValues();
  private final List<RowValues> auxiliaries = List.of(sigma, quantile);
  private final double[] inverseSigma = new double[Kernel.ROWS];

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    if (sigma.takeChange()) {
      sigma.reciprocals(inverseSigma);
    }
    double[] eta = predictors[0];
    double[] q = quantile.value;
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    double[] bySigma = terms.auxiliarySlopes()[0];
    double[] byQuantile = terms.auxiliarySlopes()[1];
    for (int i = 0; i < Kernel.ROWS; i++) {
      double u = (y[i] - eta[i]) * inverseSigma[i];
      double rate = q[i] - 0.5 + Math.copySign(0.5, u);
      logDensity[i] = quantile.log[i] + quantile.logRest[i] - sigma.log[i] - rate * u;
      slope[i] = rate * inverseSigma[i];
      bySigma[i] = (rate * u - 1) * inverseSigma[i];
      byQuantile[i] = (1 - 2 * q[i]) / (q[i] * (1 - q[i])) - u;
    }
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double u = (y - at.eta) / at.auxiliaries[0];
    double q = at.auxiliaries[1];
    double rate = u < 0 ? q - 1 : q;
    double beyond = Math.log(u < 0 ? q : 1 - q) - rate * u;
    at.slopes[0] = rate / at.auxiliaries[0];
    at.slopes[1] = at.slopes[0] * u;
    at.slopes[2] = 1 / (u < 0 ? q : q - 1) - u;
    return upper == (u < 0) ? at.complement(beyond) : beyond;
  }

  @Override
  public void mean(Predictive row) {
    for (int s = 0; s < row.means.length; s++) {
      double q = row.auxiliaries[1][s];
      row.means[s] = row.eta[0][s] + row.auxiliaries[0][s] * (1 - 2 * q) / (q * (1 - q));
    }
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    double q = row.auxiliaries[1][draw];
    return row.eta[0][draw]
        + row.auxiliaries[0][draw] * random.gamma(1) / (random.uniform() < q ? q - 1 : q);
  }
}
