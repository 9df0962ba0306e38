package io.puck.diagnostics;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.util.Arrays;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;

/**
 * One variable's draws with each chain cut in half, and their R-hat and effective sample size as in
 * Vehtari, Gelman, Simpson, Carpenter and Bürkner (2021). Both are NaN for a constant.
 */
final class SplitChains {
  /** Autocovariances up to this lag are summed directly, which is cheaper when mixing is good. */
  private static final int DIRECT_LAGS = 32;

  /** The halves, end to end. */
  private final double[] pooled;

  private final int halves;
  private final int length;
  private final double[] lanes = new double[Kernel.LANES];

  private SplitChains(double[] pooled, int halves) {
    this.pooled = pooled;
    this.halves = halves;
    this.length = pooled.length / halves;
  }

  /** Splits chains that lie end to end. An odd one loses its middle draw. */
  static SplitChains of(double[] draws, int chains) {
    int full = draws.length / chains;
    if (full % 2 == 0) {
      return new SplitChains(draws, 2 * chains);
    }
    int half = full / 2;
    double[] pooled = new double[2 * half * chains];
    for (int c = 0; c < chains; c++) {
      System.arraycopy(draws, c * full, pooled, 2 * c * half, half);
      System.arraycopy(draws, (c + 1) * full - half, pooled, (2 * c + 1) * half, half);
    }
    return new SplitChains(pooled, 2 * chains);
  }

  double[] pooled() {
    return pooled;
  }

  SplitChains standardised(double centre, double scale) {
    double[] mapped = new double[pooled.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = (pooled[i] - centre) / scale;
    }
    return new SplitChains(mapped, halves);
  }

  SplitChains distancesFrom(double centre) {
    double[] mapped = new double[pooled.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = Math.abs(pooled[i] - centre);
    }
    return new SplitChains(mapped, halves);
  }

  /** 1 or 0 for each draw. */
  SplitChains atMost(double limit) {
    double[] mapped = new double[pooled.length];
    for (int i = 0; i < mapped.length; i++) {
      mapped[i] = pooled[i] <= limit ? 1 : 0;
    }
    return new SplitChains(mapped, halves);
  }

  /** Replaces each draw by the normal score of its rank, given their order. */
  SplitChains rankNormalised(int[] order) {
    return new SplitChains(Ranks.normalScores(pooled, order), halves);
  }

  double rhat() {
    if (length < 2 || isConstant()) {
      return Double.NaN;
    }
    double[] means = means();
    double within = autocovariance(centred(means), 0) * length / (length - 1);
    return Math.sqrt((length * variance(means) / within + length - 1) / length);
  }

  /** By Geyer's initial monotone sequence, capped at N log10 N. */
  double effectiveSize() {
    if (length < 3 || isConstant()) {
      return Double.NaN;
    }
    double[] means = means();
    double[] centred = centred(means);
    double[] covariance = new double[Math.min(DIRECT_LAGS, length)];
    covariance[0] = autocovariance(centred, 0);
    covariance[1] = autocovariance(centred, 1);
    double within = covariance[0] * length / (length - 1);
    double total = covariance[0] + variance(means);

    double even = 1;
    double odd = 1 - (within - covariance[1]) / total;
    double sum = 0;
    double smallestPair = Double.POSITIVE_INFINITY;
    int lag = 0;
    while (lag < length - 5 && even + odd > 0) {
      smallestPair = Math.min(smallestPair, even + odd);
      sum += smallestPair;
      lag += 2;
      if (lag + 1 >= covariance.length) {
        covariance = fourierAutocovariance(centred);
      } else if (lag < DIRECT_LAGS) {
        covariance[lag] = autocovariance(centred, lag);
        covariance[lag + 1] = autocovariance(centred, lag + 1);
      }
      even = 1 - (within - covariance[lag]) / total;
      odd = 1 - (within - covariance[lag + 1]) / total;
    }
    // The lone last term steadies the estimate for antithetic chains.
    double time = -1 + 2 * (lag == 0 ? 1 : sum) + (even > 0 || even + odd >= 0 ? even : 0);
    double draws = (double) halves * length;
    return draws / Math.max(time, 1 / Math.log10(draws));
  }

  /** The mean over the halves. */
  private double autocovariance(double[] centred, int lag) {
    double sum = 0;
    for (int start = 0; start < centred.length; start += length) {
      sum += Vectors.dot(centred, start + lag, centred, start, length - lag, lanes);
    }
    return sum / centred.length;
  }

  private double[] fourierAutocovariance(double[] centred) {
    int padded = 4 * Integer.highestOneBit(length);
    double[][] power = new double[2][padded];
    for (int start = 0; start < centred.length; start += length) {
      double[][] wave = new double[2][padded];
      System.arraycopy(centred, start, wave[0], 0, length);

      FastFourierTransformer.transformInPlace(
          wave, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < padded; i++) {
        power[0][i] += (wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i]) / length / halves;
      }
    }
    FastFourierTransformer.transformInPlace(
        power, DftNormalization.STANDARD, TransformType.INVERSE);
    return power[0];
  }

  int chains() {
    return halves / 2;
  }

  /** Of each half. */
  double[] means() {
    double[] means = new double[halves];
    Arrays.setAll(means, h -> mean(pooled, h * length, (h + 1) * length));
    return means;
  }

  /**
   * Joins the first halves of a run of chains, and their second halves. Any left over are left out.
   */
  SplitChains nested(int superchains) {
    int each = halves / 2 / superchains;
    double[] joined = new double[2 * superchains * each * length];
    for (int h = 0; h < 2 * superchains * each; h++) {
      System.arraycopy(
          pooled,
          h * length,
          joined,
          ((2 * (h / 2 / each) + h % 2) * each + h / 2 % each) * length,
          length);
    }
    return new SplitChains(joined, 2 * superchains);
  }

  private boolean isConstant() {
    for (double value : pooled) {
      if (value != pooled[0]) {
        return false;
      }
    }
    return true;
  }

  /** Each half less its own mean. */
  private double[] centred(double[] means) {
    double[] centred = new double[pooled.length];
    for (int h = 0; h < halves; h++) {
      double mean = means[h];
      for (int i = h * length, end = i + length; i < end; i++) {
        centred[i] = pooled[i] - mean;
      }
    }
    return centred;
  }

  static double mean(double[] values) {
    return mean(values, 0, values.length);
  }

  /**
   * It is measured from the first value, so that a constant has its own. Four sums spare each
   * addition the wait for the one before.
   */
  private static double mean(double[] values, int from, int to) {
    double first = values[from];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = from;
    for (; i + 4 <= to; i += 4) {
      a += values[i] - first;
      b += values[i + 1] - first;
      c += values[i + 2] - first;
      d += values[i + 3] - first;
    }
    for (; i < to; i++) {
      a += values[i] - first;
    }
    return first + ((a + b) + (c + d)) / (to - from);
  }

  static double variance(double[] values) {
    SplitChains whole = new SplitChains(values, 1);
    return whole.autocovariance(whole.centred(whole.means()), 0)
        * values.length
        / (values.length - 1);
  }
}
