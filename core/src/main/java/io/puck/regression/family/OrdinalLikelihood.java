package io.puck.regression.family;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import java.util.Arrays;

/**
 * Category y, from 0, has the mass of a logistic or normal around eta between its two thresholds.
 */
final class OrdinalLikelihood implements Likelihood {
  private final Kernel kernel;
  private final boolean probit;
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

  OrdinalLikelihood(Kernel kernel, boolean probit, int thresholds) {
    this.kernel = kernel;
    this.probit = probit;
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
    if (probit) {
      normal(terms);
    } else {
      logistic(y, terms);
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
      if (probit) {
        normal.cdf(masses[k], masses[k]);
      } else {
        row.each.sigmoid(masses[k], masses[k]);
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
