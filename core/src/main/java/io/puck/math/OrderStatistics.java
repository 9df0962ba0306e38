package io.puck.math;

import java.util.Arrays;

/** Picks values by rank, quickly where the rank is near an end. An instance serves one thread. */
public final class OrderStatistics {
  private static final int PILOT = 64;

  private final double[] pilot = new double[PILOT];
  private final double[] tail;

  /** For arrays of this length, which hold no NaN. */
  public OrderStatistics(int length) {
    this.tail = new double[length];
  }

  /**
   * The values of a rank, from 0, and of the next one towards the middle. A few of the values give
   * a cut that nearly always lies beyond both, and only those before the cut are searched.
   */
  public void pick(double[] values, int rank, double[] result) {
    int count = values.length;
    double sign = rank < count / 2 ? 1 : -1;
    int depth = sign > 0 ? rank : count - 1 - rank;
    int next = Math.min(depth + 1, count - 1);
    for (int i = 0; i < PILOT; i++) {
      pilot[i] = sign * values[(int) ((long) i * count / PILOT)];
    }
    double cut = select(pilot, PILOT, (int) Math.min(PILOT - 1, 3 + 2L * depth * PILOT / count));
    int before = 0;
    for (double value : values) {
      tail[before] = sign * value;
      before += isBelow(sign * value, cut);
    }
    int reached = before;
    for (int i = 0; before <= next && i < count; i++) {
      reached += sign * values[i] == cut ? 1 : 0;
    }
    if (reached <= next || Double.isInfinite(cut)) {
      before = count;
      Arrays.setAll(tail, i -> sign * values[i]);
    }

    double first = depth < before ? select(tail, before, depth) : cut;
    double second = next < before ? tail[next] : cut;
    for (int i = next + 1; i < before; i++) {
      second = Math.min(second, tail[i]);
    }
    result[0] = sign * first;
    result[1] = sign * second;
  }

  /**
   * Moves the value of a rank into its place among the first few, with none larger before it and
   * none smaller after. Its loops have no branch, since half of those would be mispredicted.
   */
  public static double select(double[] values, int length, int rank) {
    int low = 0;
    int high = length;
    while (high - low > 1) {
      double a = values[low];
      double b = values[high - 1];
      double pivot = Math.max(Math.min(a, b), Math.min(Math.max(a, b), values[rank]));
      if (!(Math.abs(pivot) < Double.MAX_VALUE)) {
        Arrays.sort(values, low, high);
        break;
      }
      int split = partition(values, low, high, pivot);
      if (rank < split) {
        high = split;
      } else if (split > low) {
        low = split;
      } else {
        // The pivot is the least, so this sets apart those that equal it.
        split = partition(values, low, high, Math.nextUp(pivot));
        if (rank < split) {
          break;
        }
        low = split;
      }
    }
    return values[rank];
  }

  /** Puts those below the pivot first, and returns where they end. */
  private static int partition(double[] values, int from, int to, double pivot) {
    int split = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[split];
      values[split] = value;
      split += isBelow(value, pivot);
    }
    return split;
  }

  /** 1 or 0, for a finite cut. Adding zero turns -0.0 into 0.0. */
  private static int isBelow(double value, double cut) {
    return (int) (Double.doubleToRawLongBits(value - cut + 0.0) >>> 63);
  }
}
