package io.puck.regression.family;

import io.puck.math.Gammas;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.List;
import java.util.Map;

/** What the binomial is, whatever its link. */
abstract class BinomialLikelihood implements BoundedLikelihood, Tails {
  static final Distribution BERNOULLI = named("bernoulli", Support.BINARY);
  static final Distribution BINOMIAL = named("binomial", Support.SUCCESSES);

  private static Distribution named(String name, Support support) {
    return new Distribution(
        name,
        support,
        Distribution.CHANCE_LINKS,
        Map.of(
            Link.LOGIT,
            (kernel, thresholds) -> new LogitLikelihood(kernel),
            Link.PROBIT,
            (kernel, thresholds) -> new ProbitLikelihood(kernel)),
        List.of());
  }

  abstract Link link();

  /** Fills the row's means with the chance of one success. */
  abstract void chances(Predictive row);

  @Override
  public double constant(double y, double trials) {
    return Gammas.logChoose(trials, y);
  }

  @Override
  public boolean isLogConcave() {
    return true;
  }

  @Override
  public double logTail(double y, boolean upper, RowPoint at) {
    double log = link().log(at.eta);
    double logRest = link().logRest(at.eta);
    double value = at.logBetaTail(y + 1, at.trials - y, log - logRest, !upper);
    at.slopes[0] = at.byLogOdds * logOddsSlope(at.eta);
    return value;
  }

  private double logOddsSlope(double eta) {
    return link().logSlope(eta, link().log(eta)) + link().logRestSlope(eta, link().logRest(eta));
  }

  @Override
  public double truncatedMean(Interval interval) {
    RowPoint at = interval.point;
    return at.trials * link().inverse(at.eta) + interval.logMassSlope() / logOddsSlope(at.eta);
  }

  @Override
  public void mean(Predictive row) {
    chances(row);
    if (row.trials != 1) {
      Vectors.scale(row.means, row.trials);
    }
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return random.successes(row.trials, link().inverse(row.eta[0][draw]));
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    return row.trials != 1 ? Double.NaN : 1 - mean >= probability ? 0 : 1;
  }
}
