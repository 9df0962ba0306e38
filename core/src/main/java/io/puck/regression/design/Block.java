package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.math.PackedDoubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Up to {@link Kernel#ROWS} rows of the design, padded with values that mean nothing. An array that
 * the model does not need is empty.
 */
public final class Block implements Serializable {
  private static final long serialVersionUID = 1;

  /** A column of ones. Never written to. */
  @SuppressWarnings("MutablePublicArray")
  public static final double[] ONES = DoubleStream.generate(() -> 1).limit(Kernel.ROWS).toArray();

  // Shared, since finding that an array is empty would otherwise cost each block a cache miss.
  static final double[] ABSENT = {};
  private static final double[][] NO_ADDITIONS = {};
  private static final int[][] NO_CODES = {};

  public final int rows;

  /** The numeric columns, one after another. */
  public final double[] x;

  public final double[] response;
  public final double[] offset;
  final double[] trials;
  final double[] weights;

  /** What else a likelihood reads, and then the offsets of further linear predictors. */
  public final double[][] additions;

  /** For each part with factors, each row's coefficient; the number of coefficients means none. */
  public final int[][] codes;

  /** For each part with factors, what the coefficient multiplies; empty for 1. */
  final double[][] multipliers;

  Block(int rows, Layout layout) {
    this.rows = rows;
    this.x = new double[layout.dense() * Kernel.ROWS];
    this.response = column(true);
    this.offset = column(layout.offset());
    this.trials = column(layout.trials());
    this.weights = column(layout.weights());
    this.additions =
        layout.additions() == 0 ? NO_ADDITIONS : new double[layout.additions()][Kernel.ROWS];
    this.codes =
        layout.multiplied().length == 0
            ? NO_CODES
            : new int[layout.multiplied().length][Kernel.ROWS];
    this.multipliers = new double[codes.length][];
    Arrays.setAll(multipliers, part -> column(layout.multiplied()[part]));
  }

  /** The first rows of another block, sharing its arrays but for the weights. */
  Block(Block other, int rows, double[] weights) {
    this(other, rows, other.x, weights);
  }

  private Block(Block other, int rows, double[] x, double[] weights) {
    this.rows = rows;
    this.x = x;
    this.response = other.response;
    this.offset = other.offset;
    this.trials = other.trials;
    this.weights = weights;
    this.additions = other.additions;
    this.codes = other.codes;
    this.multipliers = other.multipliers;
  }

  private Object writeReplace() {
    return x.length == 0
        ? this
        : new Packed(new Block(this, rows, ABSENT, weights), PackedDoubles.pack(x));
  }

  private record Packed(Block rest, byte[] x) implements Serializable {
    private Object readResolve() {
      return new Block(rest, rest.rows, PackedDoubles.unpack(x), rest.weights);
    }
  }

  /**
   * Overwrites a row with one of another block that has the same columns, and gives it a weight.
   */
  public void set(int row, Block other, int from, double weight) {
    for (int at = 0; at < x.length; at += Kernel.ROWS) {
      x[at + row] = other.x[at + from];
    }
    response[row] = other.response[from];
    copy(other.offset, from, offset, row);
    copy(other.trials, from, trials, row);
    for (int k = 0; k < additions.length; k++) {
      additions[k][row] = other.additions[k][from];
    }
    for (int part = 0; part < codes.length; part++) {
      codes[part][row] = other.codes[part][from];
      copy(other.multipliers[part], from, multipliers[part], row);
    }
    weights[row] = weight;
  }

  private static void copy(double[] source, int from, double[] target, int to) {
    if (target.length > 0) {
      target[to] = source[from];
    }
  }

  /** An empty block with these columns and weights. */
  public Block blank(int count) {
    boolean[] multiplied = new boolean[codes.length];
    for (int part = 0; part < codes.length; part++) {
      multiplied[part] = multipliers[part].length > 0;
    }
    return new Block(
        count,
        new Layout(
            x.length / Kernel.ROWS,
            multiplied,
            offset.length > 0,
            trials.length > 0,
            true,
            additions.length));
  }

  /** Which arrays a design's blocks have. */
  record Layout(
      int dense,
      boolean[] multiplied,
      boolean offset,
      boolean trials,
      boolean weights,
      int additions) {
    long bytesPerRow() {
      long doubles =
          1L + additions + dense + (offset ? 1 : 0) + (trials ? 1 : 0) + (weights ? 1 : 0);
      for (boolean each : multiplied) {
        doubles += each ? 1 : 0;
      }
      return doubles * Double.BYTES + (long) multiplied.length * Integer.BYTES;
    }
  }

  /** Whether each row has one trial and a weight of 1. The response of its padding is then 0. */
  public boolean isPlain() {
    return trials.length == 0 && weights.length == 0;
  }

  public boolean hasMultipliers(int part) {
    return multipliers[part].length > 0;
  }

  public double[] trials() {
    return orOnes(trials);
  }

  public double[] weights() {
    return orOnes(weights);
  }

  public double offset(int row) {
    return offset.length == 0 ? 0 : offset[row];
  }

  public double[] multipliers(int part) {
    return orOnes(multipliers[part]);
  }

  /** Multiplies the values of a range of rows by their weights, and clears the others. */
  public void weigh(double[] values, int from, int to) {
    for (int i = 0; i < weights.length; i++) {
      values[i] *= weights[i];
    }
    clearOutside(values, from, to);
  }

  public static void clearOutside(double[] values, int from, int to) {
    Arrays.fill(values, 0, from, 0);
    Arrays.fill(values, to, Kernel.ROWS, 0);
  }

  private static double[] column(boolean present) {
    return present ? new double[Kernel.ROWS] : ABSENT;
  }

  private static double[] orOnes(double[] values) {
    return values.length == 0 ? ONES : values;
  }
}
