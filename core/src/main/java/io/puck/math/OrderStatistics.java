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
    int reached = 0;
    for (double value : values) {
      tail[before] = sign * value;
      before += sign * value < cut ? 1 : 0;
      reached += sign * value <= cut ? 1 : 0;
    }
    if (reached <= next) {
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

  /** Hoare's selection, which leaves nothing smaller to the right of the rank. */
  private static double select(double[] values, int length, int rank) {
    int low = 0;
    int high = length - 1;
    while (low < high) {
      double pivot = values[rank];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (pivot < values[j]) {
          j--;
        }
        if (i <= j) {
          double swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
    return values[rank];
  }
}
