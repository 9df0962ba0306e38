package io.puck.regression.unknowns;

import io.puck.regression.prior.Prior;
import java.io.Serializable;

/**
 * Consecutive coefficients that are normal about 0, with standard deviations that are unknown too.
 * Positions are among the values.
 */
public sealed interface Shrinkage extends Serializable {
  int from();

  int size();

  /** A standard deviation that the k-th might have. */
  double typical(int k);

  double variance(double[] values, int k);

  /** Takes the slope by the log of the k-th's standard deviation. */
  void addSlopes(double[] values, int k, double slope, double[] gradient);

  /** Whatever the unknowns' own priors leave out. It adds a share of its gradient. */
  default double logPrior(double[] values, double share, double[] gradient) {
    return 0;
  }

  /** A smooth's, which have one standard deviation. */
  record Shared(@Override int from, @Override int size, int sd, double unit) implements Shrinkage {
    @Override
    public double typical(int k) {
      return unit;
    }

    @Override
    public double variance(double[] values, int k) {
      return values[sd] * values[sd];
    }

    @Override
    public void addSlopes(double[] values, int k, double slope, double[] gradient) {
      gradient[sd] += slope / values[sd];
    }
  }

  /**
   * Each has the precision of its local scale times the global one, plus that of the slab.
   *
   * @param local the first local scale, after which come the global one and the slab's variance
   * @param prior of the global scale, over any {@code sigma}, which is otherwise -1
   */
  record Horseshoe(
      @Override int from, int local, double slab, Prior prior, int sigma, double[] units)
      implements Shrinkage {
    @Override
    public int size() {
      return units.length;
    }

    @Override
    public double typical(int k) {
      return Math.min(slab, units[k]);
    }

    @Override
    public double variance(double[] values, int k) {
      double own = values[local + k] * values[local + size()];
      return 1 / (1 / (own * own) + 1 / (slab * slab * values[local + size() + 1]));
    }

    @Override
    public void addSlopes(double[] values, int k, double slope, double[] gradient) {
      int global = local + size();
      double bySlab = variance(values, k) / (slab * slab * values[global + 1]);
      gradient[local + k] += slope * (1 - bySlab) / values[local + k];
      gradient[global] += slope * (1 - bySlab) / values[global];
      gradient[global + 1] += slope * bySlab / 2 / values[global + 1];
    }

    @Override
    public double logPrior(double[] values, double share, double[] gradient) {
      double unit = sigma < 0 ? 1 : values[sigma];
      double ratio = values[local + size()] / unit;
      gradient[local + size()] += share * prior.slope(ratio) / unit;
      if (sigma >= 0) {
        gradient[sigma] -= share * (prior.slope(ratio) * ratio + 1) / unit;
      }
      return prior.logDensity(ratio) - Math.log(unit);
    }
  }
}
