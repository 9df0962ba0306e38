package io.puck.table;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Finished columns for one chunk's complete rows, or the first reason that there are none. */
public final class Slice implements Serializable {
  private static final long serialVersionUID = 1;

  private final int rows;
  private final double[][] numbers;
  private final int[][] codes;
  private final @Nullable Fault fault;

  public Slice(int rows, double[][] numbers, int[][] codes, @Nullable Fault fault) {
    this.rows = rows;
    this.numbers = numbers;
    this.codes = codes;
    this.fault = fault;
  }

  public static Slice failed(Fault fault) {
    return new Slice(0, new double[0][], new int[0][], fault);
  }

  /** The values at the given increasing rows. */
  public static double[] select(double[] values, int[] rows) {
    if (rows.length == values.length) {
      return values;
    }
    double[] selected = new double[rows.length];
    Arrays.setAll(selected, i -> values[rows[i]]);
    return selected;
  }

  public static int[] select(int[] values, int[] rows) {
    return rows.length == values.length
        ? values
        : Arrays.stream(rows).map(row -> values[row]).toArray();
  }

  public int rows() {
    return rows;
  }

  public double[] numbers(int column) {
    return numbers[column];
  }

  public int[] codes(int column) {
    return codes[column];
  }

  @Nullable Fault fault() {
    return fault;
  }

  /** A column that is empty stays so. */
  public Slice range(int from, int to) {
    return new Slice(
        to - from,
        Arrays.stream(numbers)
            .map(column -> column.length == 0 ? column : Arrays.copyOfRange(column, from, to))
            .toArray(double[][]::new),
        Arrays.stream(codes)
            .map(column -> Arrays.copyOfRange(column, from, to))
            .toArray(int[][]::new),
        null);
  }
}
