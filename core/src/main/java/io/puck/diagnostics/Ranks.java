package io.puck.diagnostics;

import io.puck.math.Special;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rank normalisation, quick enough for tens of thousands of variables. */
final class Ranks {
  private static final int INDEX_BITS = 31;
  private static final long INDEX = (1L << INDEX_BITS) - 1;
  private static final int DIGIT_BITS = 11;

  /**
   * The score of each whole and half rank, for the last number of draws, which is nearly always the
   * next one too.
   */
  private static volatile double[] latest = {};

  private Ranks() {}

  /**
   * The normal score of each finite value's rank, given their {@link #order}. Ties share their
   * average rank.
   */
  static double[] normalScores(double[] values, int[] order) {
    int count = values.length;
    double[] known = latest;
    if (known.length != 2 * count - 1) {
      known =
          IntStream.rangeClosed(2, 2 * count)
              .mapToDouble(twice -> score(twice / 2.0, count))
              .toArray();
      latest = known;
    }
    double[] scores = new double[count];
    for (int from = 0, to = 1; from < count; from = to++) {
      while (to < count && values[order[to]] == values[order[from]]) {
        to++;
      }
      for (int i = from; i < to; i++) {
        scores[order[i]] = known[from + to - 1];
      }
    }
    return scores;
  }

  /**
   * The order of some values' distances from a point, given their own order. Those fall and then
   * rise, so it merges from both ends.
   */
  static int[] foldedOrder(double[] distances, int[] order) {
    int[] folded = new int[order.length];
    for (int low = 0, high = order.length - 1, next = high; next >= 0; next--) {
      int fromLow =
          (int) (Double.doubleToRawLongBits(distances[order[high]] - distances[order[low]]) >>> 63);
      folded[next] = order[high + fromLow * (low - high)];
      low += fromLow;
      high -= 1 - fromLow;
    }
    return folded;
  }

  private static double score(double rank, int count) {
    return Special.normalQuantile((rank - 0.375) / (count + 0.25));
  }

  /**
   * The indices of finite values in increasing order of those: by their leading bits, and then
   * whatever those leave tied.
   */
  static int[] order(double[] values) {
    long[] keys = new long[values.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = ((ordinal(values[i]) ^ Long.MIN_VALUE) & ~INDEX) | i;
    }
    for (int shift = INDEX_BITS; shift < Long.SIZE; shift += DIGIT_BITS) {
      keys = byDigit(keys, shift);
    }
    int[] order = new int[keys.length];
    for (int from = 0, to = 1; from < keys.length; from = to++) {
      while (to < keys.length && (keys[to] & ~INDEX) == (keys[from] & ~INDEX)) {
        to++;
      }
      if (to - from > 1) {
        for (int i = from; i < to; i++) {
          long index = keys[i] & INDEX;
          keys[i] = (ordinal(values[(int) index]) & INDEX) << INDEX_BITS | index;
        }
        Arrays.sort(keys, from, to);
      }
      for (int i = from; i < to; i++) {
        order[i] = (int) (keys[i] & INDEX);
      }
    }
    return order;
  }

  /** One pass of a radix sort. */
  private static long[] byDigit(long[] keys, int shift) {
    int mask = (1 << DIGIT_BITS) - 1;
    int[] starts = new int[mask + 2];
    for (long key : keys) {
      starts[((int) (key >>> shift) & mask) + 1]++;
    }
    for (int digit = 0; digit < mask; digit++) {
      starts[digit + 1] += starts[digit];
    }
    long[] sorted = new long[keys.length];
    for (long key : keys) {
      sorted[starts[(int) (key >>> shift) & mask]++] = key;
    }
    return sorted;
  }

  /** A long that sorts as the value does. Adding zero turns -0.0 into 0.0. */
  private static long ordinal(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
