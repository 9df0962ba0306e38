package io.puck.regression.effects;

import io.puck.math.Vectors;
import io.puck.regression.unknowns.TermLayout;
import java.util.Arrays;

/** The lower triangle L for which L L' is the prior covariance of one level's effects. */
public final class CovarianceFactor {
  /** By rows. */
  final double[] factor;

  /** Of the log density, by each entry. */
  final double[] slopes;

  private final TermLayout layout;
  private final int q;

  /** L's first row, for the intercept at 0. */
  private final double[] uncentred;

  CovarianceFactor(TermLayout layout) {
    this.layout = layout;
    this.q = layout.width();
    this.factor = new double[q * q];
    this.slopes = new double[q * q];
    this.uncentred = new double[q];
  }

  /** Takes the standard deviations and partial correlations. */
  void prepare(double[] values) {
    Arrays.fill(slopes, 0);
    int next = layout.scales() + q;
    for (int i = 0; i < q; i++) {
      double left = values[layout.scales() + i];
      for (int j = 0; layout.correlated() && j < i; j++) {
        double partial = values[next++];
        factor[i * q + j] = left * partial;
        left *= Math.sqrt((1 - partial) * (1 + partial));
      }
      factor[i * q + i] = left;
    }
  }

  /**
   * The reverse of {@link #prepare}. Returns what the priors lack for being on the uncentred
   * effects.
   */
  double finish(double[] values, double[] gradient) {
    TermLayout.UncentredPrior prior = layout.uncentred();
    double correction = prior == null ? 0 : correct(prior);
    int next = layout.scales() + q;
    for (int i = 0; i < q; i++) {
      double left = values[layout.scales() + i];
      double later = 0;
      for (int j = 0; j <= i; j++) {
        later += slopes[i * q + j] * factor[i * q + j];
      }
      gradient[layout.scales() + i] += later / left;
      for (int j = 0; layout.correlated() && j < i; j++) {
        double partial = values[next];
        double rest = (1 - partial) * (1 + partial);
        later -= slopes[i * q + j] * factor[i * q + j];
        gradient[next++] += slopes[i * q + j] * left - partial / rest * later;
        left *= Math.sqrt(rest);
      }
    }
    return correction;
  }

  /**
   * As a density of the covariance, the priors are those of the standard deviations s, times the
   * determinant to the power shape - 1, over each s to the power 2 (shape - 1) + q. Centring
   * changes neither volume nor determinant, nor any s but the intercept's.
   */
  private double correct(TermLayout.UncentredPrior prior) {
    double centred = factor[0];
    double atZero = uncentre();
    double power = 2 * (prior.shape() - 1) + q;
    slopes[0] += power / centred - prior.sd().slope(centred);
    double bySd = (prior.sd().slope(atZero) - power / atZero) / atZero;
    for (int k = 0; k < q; k++) {
      for (int j = 0; j <= k; j++) {
        slopes[k * q + j] += bySd * uncentred[j] * (k == 0 ? 1 : -layout.means()[k]);
      }
    }
    return prior.sd().logDensity(atZero)
        - prior.sd().logDensity(centred)
        + power * Math.log(centred / atZero);
  }

  /** Fills {@link #uncentred}, and returns its length. */
  private double uncentre() {
    System.arraycopy(factor, 0, uncentred, 0, q);
    for (int k = 1; k < layout.means().length; k++) {
      for (int j = 0; j <= k; j++) {
        uncentred[j] -= layout.means()[k] * factor[k * q + j];
      }
    }
    return Math.sqrt(Vectors.dot(uncentred, uncentred));
  }

  /** Turns the values into the standard deviations and correlations that the user sees. */
  public void report(double[] values) {
    if (!layout.correlated()) {
      return;
    }
    values[layout.scales()] = uncentre();
    int next = layout.scales() + q;
    for (int i = 1; i < q; i++) {
      for (int j = 0; j < i; j++) {
        double covariance = 0;
        for (int k = 0; k <= i; k++) {
          covariance += factor[i * q + k] * (j == 0 ? uncentred[k] : factor[j * q + k]);
        }
        values[next++] = covariance / values[layout.scales() + i] / values[layout.scales() + j];
      }
    }
  }
}
