package io.puck.diagnostics;

import io.puck.math.Special;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rank normalisation, quick enough for tens of thousands of variables. */
final class Ranks {
  private static final int INDEX_BITS = 31;
  private static final long INDEX = (1L << INDEX_BITS) - 1;
  private static final int DIGIT_BITS = 11;

  /** The scores of the last number of draws, which is nearly always the next one too. */
  private static volatile double[] untied = {};

  private Ranks() {}

  /** The normal score of each finite value's rank. Ties share their average rank. */
  static double[] normalScores(double[] values) {
    int count = values.length;
    double[] known = untied;
    if (known.length != count) {
      known = IntStream.rangeClosed(1, count).mapToDouble(rank -> score(rank, count)).toArray();
      untied = known;
    }
    int[] order = order(values);
    double[] scores = new double[count];
    for (int from = 0, to = 1; from < count; from = to++) {
      while (to < count && values[order[to]] == values[order[from]]) {
        to++;
      }
      double score =
          (to - from) % 2 == 1 ? known[(from + to) / 2] : score((from + 1.0 + to) / 2, count);
      for (int i = from; i < to; i++) {
        scores[order[i]] = score;
      }
    }
    return scores;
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
