package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Gammas;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.RowValues;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;

/** Binomial, with a chance that is beta with log odds eta of the mean, and precision phi. */
final class BetaBinomialLikelihood implements Tails {
  static final Distribution BETA_BINOMIAL =
      Distribution.of(
          "beta_binomial",
          Support.SUCCESSES,
          List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT, Link.IDENTITY),
          kernel -> new BetaBinomialLikelihood(),
          Auxiliary.precision("phi"));

  private final RowValues precision = new RowValues();
  private final List<RowValues> auxiliaries = List.of(precision);
  private final RowPoint point = new RowPoint(1);

  @Override
  public List<RowValues> auxiliaries() {
    return auxiliaries;
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      point.trials = trials[i];
      point.eta = predictors[0][i];
      point.auxiliaries[0] = precision.value[i];
      terms.logDensity()[i] = logDensity(y[i], point);
      terms.slope()[i] = point.slopes[0];
      terms.auxiliarySlopes()[0][i] = point.slopes[1];
    }
  }

  /**
   * The binomial's, and what the rising factorials exceed its powers by, which vanishes as phi
   * grows.
   */
  private static double logDensity(double y, RowPoint at) {
    double phi = at.auxiliaries[0];
    double failures = at.trials - y;
    double mean = Special.sigmoid(at.eta);
    double rest = Special.sigmoid(-at.eta);
    double byA = Gammas.digammaRise(mean * phi, y);
    double byB = Gammas.digammaRise(rest * phi, failures);
    at.slopes[0] = phi * mean * rest * (byA - byB);
    at.slopes[1] = mean * byA + rest * byB - Gammas.digammaRise(phi, at.trials);
    return y * Math.log(mean)
        + failures * Math.log(rest)
        + Gammas.risingExcess(mean * phi, y)
        + Gammas.risingExcess(rest * phi, failures)
        - Gammas.risingExcess(phi, at.trials);
  }

  @Override
  public double constant(double y, double trials) {
    return Gammas.logChoose(trials, y);
  }

  /** A sum over the tail's counts, which has no closed form. */
  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double total = Double.NEGATIVE_INFINITY;
    double byEta = 0;
    double byPhi = 0;
    for (double count = upper ? y + 1 : 0; count <= (upper ? at.trials : y); count++) {
      double term = logDensity(count, at) + constant(count, at.trials);
      total = Elementary.logSumExp(total, term);
      double share = Math.exp(term - total);
      byEta += share * (at.slopes[0] - byEta);
      byPhi += share * (at.slopes[1] - byPhi);
    }
    at.slopes[0] = byEta;
    at.slopes[1] = byPhi;
    return total;
  }

  @Override
  public void mean(Predictive row) {
    row.each.sigmoid(row.eta[0], row.means);
    Vectors.scale(row.means, row.trials);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.successes(
        row.trials, BetaLikelihood.variate(row.eta[0][draw], row.auxiliaries[0][draw], random));
  }
}
