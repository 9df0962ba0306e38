package io.puck.stan.runtime;

/** Functions of all the elements of a value that are not plain sums. */
public final class Reductions {
  private Reductions() {}

  /** The largest element for a sign of 1, and the smallest for -1. */
  public static Tensor extreme(Machine m, Tensor x, int sign) {
    if (x.size == 0) {
      return m.scalar(sign * Double.NEGATIVE_INFINITY, 0, x.active);
    }
    int best = 0;
    for (int i = 1; i < x.size; i++) {
      best = sign * x.values[i] > sign * x.values[best] || Double.isNaN(x.values[i]) ? i : best;
    }
    return m.scalar(x.values[best], x.id(best), x.active);
  }

  /** The largest element, as a constant. */
  public static Tensor shift(Machine m, Tensor x) {
    return m.scalar(extreme(m, x, 1).values[0], 0, x.active);
  }

  public static int intExtreme(Machine m, Tensor x, int sign) {
    if (x.size == 0) {
      throw StanError.fatal("an empty array of ints has no min or max.");
    }
    return (int) extreme(m, x, sign).values[0];
  }

  public static int intSum(Machine m, Tensor x) {
    int sum = 0;
    for (int i = 0; i < x.size; i++) {
      sum += (int) x.values[i];
    }
    return sum;
  }

  public static Tensor logSumExp(Machine m, Tensor x) {
    double largest = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < x.size; i++) {
      largest = x.values[i] > largest ? x.values[i] : largest;
    }
    double[] shares = m.vector(x.size, false).values;
    double sum = 0;
    for (int i = 0; i < x.size; i++) {
      shares[i] = x.values[i] == largest ? 1 : Math.exp(x.values[i] - largest);
      sum += shares[i];
    }
    int slot = x.active && Double.isFinite(largest) ? m.slots(1) : 0;
    for (int i = 0; slot != 0 && i < x.size; i++) {
      m.edge(slot, x.ids[i], shares[i] / sum);
    }
    return m.scalar(largest + Math.log(sum), slot, x.active);
  }

  /** The indices that sort the elements: upwards for a sign of 1, and downwards for -1. */
  public static Tensor order(Machine m, Tensor x, int sign) {
    Tensor from = m.take().dim(x.size).allocate(Tensor.SCALAR, false);
    Tensor to = m.like(from, Tensor.SCALAR, false);
    for (int i = 0; i < x.size; i++) {
      if (Double.isNaN(x.values[i])) {
        throw StanError.outside("an element to be sorted", Double.NaN, "a number");
      }
      from.values[i] = i + 1;
    }
    for (long width = 1; width < x.size; width *= 2) {
      for (long start = 0; start < x.size; start += 2 * width) {
        int middle = (int) Math.min(start + width, x.size);
        int end = (int) Math.min(start + 2 * width, x.size);
        merge(x.values, sign, from.values, (int) start, middle, end, to.values);
      }
      from.put(0, to, 0, x.size);
    }
    return from;
  }

  private static void merge(
      double[] keys, int sign, double[] from, int start, int middle, int end, double[] to) {
    int left = start;
    int right = middle;
    for (int i = start; i < end; i++) {
      boolean takesLeft =
          right == end
              || (left < middle
                  && sign * keys[(int) from[left] - 1] <= sign * keys[(int) from[right] - 1]);
      to[i] = from[takesLeft ? left++ : right++];
    }
  }
}
