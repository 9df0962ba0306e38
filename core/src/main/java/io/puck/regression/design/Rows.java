package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.table.Slice;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some complete rows of the design, by columns. One that the formula lacks is empty.
 *
 * @param codes for each part with factors, as in {@link Block}; but in a level that the training
 *     data did not have, -1 less the coefficient's place within the level
 * @param newLevels for each group term, the key of each row whose level is new, and otherwise null
 */
public record Rows(
    double[] response,
    double[] offset,
    double[] trials,
    double[] weights,
    double[][] additions,
    double[][] dense,
    double[][] multipliers,
    int[][] codes,
    String[][] newLevels,
    int count) {
  private static final int FIXED = 4;

  public double weight(int row) {
    return weights.length == 0 ? 1 : weights[row];
  }

  public double trials(int row) {
    return trials.length == 0 ? 1 : trials[row];
  }

  /** Some of them, in the order given. */
  public Rows select(int[] chosen) {
    UnaryOperator<double[]> pick =
        column ->
            column.length == 0
                ? column
                : Arrays.stream(chosen).mapToDouble(row -> column[row]).toArray();
    UnaryOperator<double[][]> pickAll =
        columns -> Arrays.stream(columns).map(pick).toArray(double[][]::new);
    return new Rows(
        pick.apply(response),
        pick.apply(offset),
        pick.apply(trials),
        pick.apply(weights),
        pickAll.apply(additions),
        pickAll.apply(dense),
        pickAll.apply(multipliers),
        Arrays.stream(codes)
            .map(column -> Arrays.stream(chosen).map(row -> column[row]).toArray())
            .toArray(int[][]::new),
        Arrays.stream(newLevels)
            .map(keys -> Arrays.stream(chosen).mapToObj(row -> keys[row]).toArray(String[]::new))
            .toArray(String[][]::new),
        chosen.length);
  }

  /** An order in which rows that have the same prediction are equal. */
  public IntBinaryOperator predictorOrder() {
    double[][] numbers =
        Stream.of(dense, multipliers, additions, new double[][] {offset, trials})
            .flatMap(Arrays::stream)
            .filter(column -> column.length > 0)
            .toArray(double[][]::new);
    Comparator<String> byKey = Comparator.nullsFirst(Comparator.naturalOrder());
    return (a, b) -> {
      int order = 0;
      for (int j = 0; order == 0 && j < numbers.length; j++) {
        order = Double.compare(numbers[j][a], numbers[j][b]);
      }
      for (int j = 0; order == 0 && j < codes.length; j++) {
        order = Integer.compare(codes[j][a], codes[j][b]);
      }
      for (int j = 0; order == 0 && j < newLevels.length; j++) {
        order = byKey.compare(newLevels[j][a], newLevels[j][b]);
      }
      return order;
    };
  }

  Slice toSlice() {
    return new Slice(
        count,
        Stream.of(new double[][] {response, offset, trials, weights}, dense, multipliers, additions)
            .flatMap(Arrays::stream)
            .toArray(double[][]::new),
        codes,
        null);
  }

  /** The inverse of {@link #toSlice}, for training rows. */
  static Rows of(Slice slice, int dense, int parts, int additions) {
    return new Rows(
        slice.numbers(0),
        slice.numbers(1),
        slice.numbers(2),
        slice.numbers(3),
        IntStream.range(0, additions)
            .mapToObj(j -> slice.numbers(FIXED + dense + parts + j))
            .toArray(double[][]::new),
        IntStream.range(0, dense).mapToObj(j -> slice.numbers(FIXED + j)).toArray(double[][]::new),
        IntStream.range(0, parts)
            .mapToObj(j -> slice.numbers(FIXED + dense + j))
            .toArray(double[][]::new),
        IntStream.range(0, parts).mapToObj(slice::codes).toArray(int[][]::new),
        new String[0][],
        slice.rows());
  }

  /** The rows of a design, with what centring took from each column put back. */
  static Rows of(Design design, double[] shifts) {
    Block first = design.blocks[0];
    return new Rows(
        column(design, block -> block.response, 0),
        column(design, block -> block.offset, 0),
        column(design, block -> block.trials, 0),
        column(design, block -> block.weights, 0),
        IntStream.range(0, first.additions.length)
            .mapToObj(k -> column(design, block -> block.additions[k], 0))
            .toArray(double[][]::new),
        IntStream.range(0, design.denseCoefficients.length)
            .mapToObj(
                j ->
                    Arrays.stream(column(design, block -> block.x, j * Kernel.ROWS))
                        .map(x -> x + shifts[design.denseCoefficients[j]])
                        .toArray())
            .toArray(double[][]::new),
        IntStream.range(0, first.codes.length)
            .mapToObj(part -> column(design, block -> block.multipliers[part], 0))
            .toArray(double[][]::new),
        IntStream.range(0, first.codes.length)
            .mapToObj(
                part ->
                    Arrays.stream(design.blocks)
                        .flatMapToInt(block -> Arrays.stream(block.codes[part], 0, block.rows))
                        .toArray())
            .toArray(int[][]::new),
        new String[0][],
        design.rows());
  }

  private static double[] column(Design design, Function<Block, double[]> array, int start) {
    return Arrays.stream(design.blocks)
        .filter(block -> array.apply(block).length > 0)
        .flatMapToDouble(block -> Arrays.stream(array.apply(block), start, start + block.rows))
        .toArray();
  }

  /** Copies the rows into blocks, where they come after {@code start} others. */
  void pack(int start, Block[] blocks) {
    for (int from = 0; from < count; ) {
      Block block = blocks[(start + from) / Kernel.ROWS];
      int to = (start + from) % Kernel.ROWS;
      int length = Math.min(count - from, Kernel.ROWS - to);
      copy(response, from, block.response, to, length);
      copy(offset, from, block.offset, to, length);
      copy(trials, from, block.trials, to, length);
      copy(weights, from, block.weights, to, length);
      for (int j = 0; j < additions.length; j++) {
        copy(additions[j], from, block.additions[j], to, length);
      }
      for (int j = 0; j < dense.length; j++) {
        copy(dense[j], from, block.x, j * Kernel.ROWS + to, length);
      }
      for (int j = 0; j < codes.length; j++) {
        System.arraycopy(codes[j], from, block.codes[j], to, length);
        copy(multipliers[j], from, block.multipliers[j], to, length);
      }
      from += length;
    }
  }

  private static void copy(double[] source, int from, double[] target, int to, int length) {
    if (target.length > 0) {
      System.arraycopy(source, from, target, to, length);
    }
  }
}
