package io.puck.diagnostics;

import io.puck.math.Special;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Rank normalisation, quick enough for tens of thousands of variables. */
final class Ranks {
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
   * Sorts each value's leading bits with its index in one long, and then whatever those leave tied.
   */
  private static int[] order(double[] values) {
    long mask = Long.highestOneBit(values.length) * 2 - 1;
    long[] keys = new long[values.length];
    for (int i = 0; i < keys.length; i++) {
      keys[i] = (ordinal(values[i]) & ~mask) | i;
    }
    Arrays.sort(keys);
    int[] order = new int[keys.length];
    for (int from = 0, to = 1; from < keys.length; from = to++) {
      while (to < keys.length && (keys[to] & ~mask) == (keys[from] & ~mask)) {
        to++;
      }
      if (to - from > 1) {
        for (int i = from; i < to; i++) {
          long index = keys[i] & mask;
          keys[i] = (ordinal(values[(int) index]) & mask) * (mask + 1) + index;
        }
        Arrays.sort(keys, from, to);
      }
      for (int i = from; i < to; i++) {
        order[i] = (int) (keys[i] & mask);
      }
    }
    return order;
  }

  /** A long that sorts as the value does. Adding zero turns -0.0 into 0.0. */
  private static long ordinal(double value) {
    long bits = Double.doubleToRawLongBits(value + 0.0);
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
