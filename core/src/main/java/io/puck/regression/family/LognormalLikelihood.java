package io.puck.regression.family;

import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Interval;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;
import java.util.List;

/** A response whose log is normal. */
final class LognormalLikelihood extends GaussianLikelihood {
  static final Distribution LOGNORMAL =
      Distribution.of(
          "lognormal",
          Support.POSITIVE,
          List.of(Link.IDENTITY, Link.INVERSE),
          kernel -> new LognormalLikelihood(),
          Auxiliary.SIGMA);

  @Override
  public double constant(double y, double trials) {
    return super.constant(y, trials) - y;
  }

  @Override
  public void mean(Predictive row) {
    double[] sigma = row.auxiliaries[0];
    for (int s = 0; s < sigma.length; s++) {
      row.means[s] = row.eta[0][s] + 0.5 * sigma[s] * sigma[s];
    }
    row.each.exp(row.means, row.means);
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return Math.exp(super.draw(row, draw, random));
  }

  /** Weighting by the response moves its log by its variance. */
  @Override
  public double truncatedMean(Interval interval) {
    RowPoint at = interval.point;
    double variance = at.auxiliaries[0] * at.auxiliaries[0];
    double log = at.eta + variance / 2 - interval.logMass();
    at.eta += variance;
    return Math.exp(log + interval.logMass());
  }
}
