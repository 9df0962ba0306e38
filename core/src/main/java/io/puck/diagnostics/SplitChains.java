package io.puck.diagnostics;

import io.puck.math.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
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

  private final double[][] halves;
  private final int length;

  private SplitChains(double[][] halves) {
    this.halves = halves;
    this.length = halves[0].length;
  }

  /** Splits the chains. An odd one loses its middle draw. */
  static SplitChains of(double[][] chains) {
    int full = chains[0].length;
    double[][] halves = new double[2 * chains.length][];
    for (int c = 0; c < chains.length; c++) {
      halves[2 * c] = Arrays.copyOfRange(chains[c], 0, full / 2);
      halves[2 * c + 1] = Arrays.copyOfRange(chains[c], full - full / 2, full);
    }
    return new SplitChains(halves);
  }

  SplitChains map(DoubleUnaryOperator function) {
    double[][] mapped = new double[halves.length][length];
    for (int c = 0; c < halves.length; c++) {
      for (int i = 0; i < length; i++) {
        mapped[c][i] = function.applyAsDouble(halves[c][i]);
      }
    }
    return new SplitChains(mapped);
  }

  /** Replaces each draw by the normal score of its rank. Ties share their average rank. */
  SplitChains rankNormalised() {
    double[] pooled = new double[halves.length * length];
    for (int c = 0; c < halves.length; c++) {
      System.arraycopy(halves[c], 0, pooled, c * length, length);
    }
    double[] scores = Ranks.normalScores(pooled);
    double[][] ranked = new double[halves.length][];
    Arrays.setAll(ranked, c -> Arrays.copyOfRange(scores, c * length, (c + 1) * length));
    return new SplitChains(ranked);
  }

  double rhat() {
    if (length < 2 || isConstant()) {
      return Double.NaN;
    }
    double within = mean(Arrays.stream(halves).mapToDouble(SplitChains::variance).toArray());
    return Math.sqrt((length * betweenVariance() / within + length - 1) / length);
  }

  /** By Geyer's initial monotone sequence, capped at N log10 N. */
  double effectiveSize() {
    if (length < 3 || isConstant()) {
      return Double.NaN;
    }
    double[][] centred =
        Arrays.stream(halves).map(half -> centred(half, length)).toArray(double[][]::new);
    double[] covariance = new double[Math.min(DIRECT_LAGS, length)];
    addAutocovariances(centred, 0, covariance);
    double within = covariance[0] * length / (length - 1);
    double total = covariance[0] + betweenVariance();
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
        covariance = fourierAutocovariance();
      } else if (lag < DIRECT_LAGS) {
        addAutocovariances(centred, lag, covariance);
      }
      even = 1 - (within - covariance[lag]) / total;
      odd = 1 - (within - covariance[lag + 1]) / total;
    }
    // The lone last term steadies the estimate for antithetic chains.
    double time = -1 + 2 * (lag == 0 ? 1 : sum) + (even > 0 || even + odd >= 0 ? even : 0);
    double draws = (double) halves.length * length;
    return draws / Math.max(time, 1 / Math.log10(draws));
  }

  /** At an even lag and the next. */
  private void addAutocovariances(double[][] centred, int even, double[] covariance) {
    for (double[] half : centred) {
      double first = half[even] * half[0];
      double second = 0;
      for (int i = even + 1; i < length; i++) {
        first += half[i] * half[i - even];
        second += half[i] * half[i - even - 1];
      }
      covariance[even] += first / length / halves.length;
      covariance[even + 1] += second / length / halves.length;
    }
  }

  private double[] fourierAutocovariance() {
    int padded = 4 * Integer.highestOneBit(length);
    double[][] power = new double[2][padded];
    for (double[] half : halves) {
      double[][] wave = {centred(half, padded), new double[padded]};
      FastFourierTransformer.transformInPlace(
          wave, DftNormalization.STANDARD, TransformType.FORWARD);
      for (int i = 0; i < padded; i++) {
        power[0][i] += (wave[0][i] * wave[0][i] + wave[1][i] * wave[1][i]) / length / halves.length;
      }
    }
    FastFourierTransformer.transformInPlace(
        power, DftNormalization.STANDARD, TransformType.INVERSE);
    return power[0];
  }

  int chains() {
    return halves.length / 2;
  }

  /** Of each half. */
  double[] means() {
    return Arrays.stream(halves).mapToDouble(SplitChains::mean).toArray();
  }

  double betweenVariance() {
    return variance(means());
  }

  /**
   * Joins the first halves of a run of chains, and their second halves. Any left over are left out.
   */
  SplitChains nested(int superchains) {
    int each = halves.length / 2 / superchains;
    double[][] joined = new double[2 * superchains][each * length];
    for (int h = 0; h < 2 * superchains * each; h++) {
      System.arraycopy(
          halves[h], 0, joined[2 * (h / 2 / each) + h % 2], h / 2 % each * length, length);
    }
    return new SplitChains(joined);
  }

  private boolean isConstant() {
    return Arrays.stream(halves).flatMapToDouble(Arrays::stream).allMatch(x -> x == halves[0][0]);
  }

  private static double[] centred(double[] values, int padded) {
    double mean = mean(values);
    double[] centred = new double[padded];
    for (int i = 0; i < values.length; i++) {
      centred[i] = values[i] - mean;
    }
    return centred;
  }

  static double mean(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value - values[0];
    }
    return values[0] + sum / values.length;
  }

  static double variance(double[] values) {
    double[] centred = centred(values, values.length);
    return Vectors.dot(centred, centred) / (values.length - 1);
  }
}
