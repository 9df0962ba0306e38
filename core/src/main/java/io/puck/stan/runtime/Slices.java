package io.puck.stan.runtime;

/**
 * Which terms of a {@code reduce_sum} in the log density are taken: all, or one subset's.
 *
 * <p>A program's data cannot be shuffled, since only the program knows which variables line up. A
 * subset instead takes one slice from each of many stretches, so that sorted rows do no harm.
 */
public final class Slices {
  private static final int MOST_STRETCHES = 64;
  private static final int SHORTEST_SLICE = 16;

  private int subset;
  private int subsets = 1;

  /** Whether a subset is one slice, as it is for a thread. */
  private boolean contiguous;

  /** The terms of the longest sum so far. */
  int rows;

  Slices() {}

  void take(int which, int count, boolean asOneSlice) {
    subset = which;
    subsets = count;
    contiguous = asOneSlice;
  }

  /** Takes the terms that another takes. */
  void follow(Slices other) {
    take(other.subset, other.subsets, other.contiguous);
  }

  /** The number of slices to take from a sum of this many terms. */
  public static int begin(Machine m, int size) {
    m.slices.rows = Math.max(m.slices.rows, size);
    return m.slices.stretches(size);
  }

  /**
   * The terms that come before a slice, counted from 1, or with an {@code end} of 1 before its end.
   */
  public static int edge(Machine m, int size, int slice, int end) {
    Slices slices = m.slices;
    // The golden ratio turns the order in each stretch, so that no period in the rows lines up.
    int turn = (int) (slice * 0.6180339887498949 % 1 * slices.subsets);
    long position = (slice - 1L) * slices.subsets + (slices.subset + turn) % slices.subsets + end;
    return (int) (size * position / ((long) slices.stretches(size) * slices.subsets));
  }

  public static int weight(Machine m) {
    return m.slices.subsets;
  }

  private int stretches(int size) {
    return subsets == 1 || contiguous
        ? 1
        : Math.max(1, Math.min(MOST_STRETCHES, size / subsets / SHORTEST_SLICE));
  }
}
