package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.Support;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Category y, from 0, has the mass of the link's distribution around eta between its two
 * thresholds.
 */
final class OrdinalLikelihood implements Likelihood {
  private static final List<Link> LINKS =
      List.of(Link.LOGIT, Link.PROBIT, Link.CLOGLOG, Link.CAUCHIT);

  static final Distribution CUMULATIVE =
      new Distribution(
          "cumulative",
          Support.ORDERED,
          LINKS,
          LINKS.stream()
              .collect(
                  Collectors.toMap(
                      link -> link,
                      link ->
                          (kernel, thresholds) -> new OrdinalLikelihood(kernel, link, thresholds))),
          List.of());

  private final Kernel kernel;
  private final Link link;
  private final ProbitLikelihood normal;

  /** The thresholds, between two infinite ones. */
  private final double[] cuts;

  /**
   * For each category, log(1 - e^-gap) for the gap between its thresholds, and the slope of that.
   */
  private final double[] logGaps;

  private final double[] gapSlopes;
  private final double[] below = new double[Kernel.ROWS];
  private final double[] above = new double[Kernel.ROWS];
  private final double[] byLow = new double[Kernel.ROWS];
  private final double[] byHigh = new double[Kernel.ROWS];

  OrdinalLikelihood(Kernel kernel, Link link, int thresholds) {
    this.kernel = kernel;
    this.link = link;
    this.normal = new ProbitLikelihood(kernel);
    this.cuts = new double[thresholds + 2];
    this.logGaps = new double[thresholds + 1];
    this.gapSlopes = new double[thresholds + 1];
    cuts[0] = Double.NEGATIVE_INFINITY;
    cuts[thresholds + 1] = Double.POSITIVE_INFINITY;
  }

  @Override
  public void setAuxiliaries(double[] values, int from) {
    System.arraycopy(values, from, cuts, 1, cuts.length - 2);
    for (int k = 0; k < logGaps.length; k++) {
      logGaps[k] = Elementary.log1mExp(cuts[k] - cuts[k + 1]);
      gapSlopes[k] = 1 / Elementary.expm1(cuts[k + 1] - cuts[k]);
    }
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    double[] eta = predictors[0];
    for (int i = 0; i < Kernel.ROWS; i++) {
      below[i] = cuts[(int) y[i]] - eta[i];
      above[i] = eta[i] - cuts[(int) y[i] + 1];
    }
    switch (link) {
      case LOGIT -> logistic(y, terms);
      case PROBIT -> normal(terms);
      default -> byTails(terms);
    }
    double[][] byCut = terms.auxiliarySlopes();
    for (double[] slopes : byCut) {
      Arrays.fill(slopes, 0);
    }
    for (int i = 0; i < Kernel.ROWS; i++) {
      int k = (int) y[i];
      if (k > 0) {
        byCut[k - 1][i] = -byLow[i];
      }
      if (k < byCut.length) {
        byCut[k][i] = byHigh[i];
      }
    }
  }

  private void logistic(double[] y, Terms terms) {
    double[] logDensity = terms.logDensity();
    double[] slope = terms.slope();
    kernel.logistic(below, logDensity, byLow);
    kernel.logistic(above, slope, byHigh);
    for (int i = 0; i < Kernel.ROWS; i++) {
      int k = (int) y[i];
      logDensity[i] = logGaps[k] - logDensity[i] - slope[i];
      slope[i] = byLow[i] - byHigh[i];
      byLow[i] += gapSlopes[k];
      byHigh[i] += gapSlopes[k];
    }
  }

  private void normal(Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      double logMass = NormalTail.logBetween(below[i], -above[i]);
      terms.logDensity()[i] = logMass;
      byLow[i] = NormalTail.logBetweenSlope(above[i], -below[i], logMass);
      byHigh[i] = NormalTail.logBetweenSlope(below[i], -above[i], logMass);
      terms.slope()[i] = byLow[i] - byHigh[i];
    }
  }

  /**
   * For any link, as a difference of the upper tails or of the lower, whichever are the smaller.
   */
  private void byTails(Terms terms) {
    for (int i = 0; i < Kernel.ROWS; i++) {
      boolean upper = below[i] > 0 || above[i] == Double.NEGATIVE_INFINITY;
      double near = upper ? below[i] : -above[i];
      double far = upper ? -above[i] : below[i];
      double larger = upper ? link.logRest(near) : link.log(near);
      double smaller = upper ? link.logRest(far) : link.log(far);
      double ratio = Elementary.overDifference(larger, smaller);
      double byNear = (1 + ratio) * tailSlope(upper, near, larger);
      double byFar = ratio == 0 ? 0 : ratio * tailSlope(upper, far, smaller);
      terms.logDensity()[i] = Elementary.logDiffExp(larger, smaller);
      byLow[i] = upper ? byNear : byFar;
      byHigh[i] = upper ? byFar : byNear;
      terms.slope()[i] = byLow[i] - byHigh[i];
    }
  }

  private double tailSlope(boolean upper, double cut, double logTail) {
    return upper ? link.logRestSlope(cut, logTail) : link.logSlope(cut, logTail);
  }

  /**
   * Each category's mass is a difference of the lower tails or of the upper, whichever are the
   * smaller.
   */
  @Override
  public void mean(Predictive row) {
    double[] eta = row.eta[0];
    double[][] masses = row.probabilities;
    double[][] thresholds = row.auxiliaries;
    for (int k = 0; k < thresholds.length; k++) {
      for (int s = 0; s < eta.length; s++) {
        masses[k][s] = -Math.abs(thresholds[k][s] - eta[s]);
      }
      switch (link) {
        case LOGIT -> row.each.sigmoid(masses[k], masses[k]);
        case PROBIT -> normal.cdf(masses[k], masses[k]);
        default -> {
          for (int s = 0; s < eta.length; s++) {
            double cut = thresholds[k][s] - eta[s];
            masses[k][s] = Math.exp(cut > 0 ? link.logRest(cut) : link.log(cut));
          }
        }
      }
    }
    Arrays.fill(masses[thresholds.length], 0);
    for (int k = thresholds.length; k >= 0; k--) {
      for (int s = 0; s < eta.length; s++) {
        double low = k == 0 ? 0 : masses[k - 1][s];
        double high = masses[k][s];
        masses[k][s] =
            k > 0 && thresholds[k - 1][s] > eta[s]
                ? low - high
                : k < thresholds.length && thresholds[k][s] <= eta[s] ? high - low : 1 - low - high;
      }
    }
    row.expectCategory();
  }

  @Override
  public double draw(Predictive row, int draw, RandomStream random) {
    return row.drawCategory(draw, random);
  }

  @Override
  public double quantile(Predictive row, double mean, double probability) {
    return row.categoryQuantile(probability);
  }
}
