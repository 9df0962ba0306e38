package io.puck.regression.smooth;

import io.puck.math.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The thin-plate regression basis of one variable (Wood, 2003), which is made of natural cubic
 * splines.
 */
final class ThinPlate {
  /**
   * Close values share a knot, so long as it has no more than one in so many of them, or of their
   * range.
   */
  private static final int FINENESS = 125;

  private ThinPlate() {}

  /** The last two are 1 and x. Each has a mean square of 1. */
  static Splines basis(Histogram data, int size) {
    double[][] merged = knots(data.distinct(), Math.max(FINENESS, 3 * size));
    double[] knots = merged[0];
    double[] roots = Arrays.stream(merged[1]).map(Math::sqrt).toArray();
    double range = knots[knots.length - 1] - knots[0];
    double mean = data.average(data.means());
    double[] t = Arrays.stream(knots).map(x -> (x - mean) / range).toArray();
    double[] ones = DoubleStream.generate(() -> 1).limit(t.length).toArray();
    double[][] cubes = matrix(t.length, (i, j) -> Math.pow(Math.abs(t[i] - t[j]), 3) / 12);

    Dense.Eigen eigen = Dense.eigen(matrix(t.length, (i, j) -> roots[i] * cubes[i][j] * roots[j]));
    double[][] weights =
        IntStream.range(0, t.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -Math.abs(eigen.values()[k])))
            .limit(size)
            .sorted(Comparator.reverseOrder())
            .map(
                k ->
                    IntStream.range(0, t.length)
                        .mapToDouble(i -> roots[i] * eigen.vectors()[k][i])
                        .toArray())
            .toArray(double[][]::new);
    for (double[] polynomial : List.of(ones, t)) {
      weights =
          Dense.multiply(SmoothBasis.complement(Dense.multiply(weights, polynomial)), weights);
    }

    Splines raw =
        new Splines(
            knots,
            Stream.concat(Arrays.stream(Dense.multiply(weights, cubes)), Stream.of(ones, t))
                .toArray(double[][]::new),
            Stream.concat(
                    Arrays.stream(
                        Dense.multiply(
                            weights, matrix(t.length, (i, j) -> Math.abs(t[i] - t[j]) / 2))),
                    Arrays.stream(new double[2][t.length]))
                .toArray(double[][]::new),
            false);
    double[][] columns = raw.at(data.means());
    return raw.combined(
        matrix(size, (i, j) -> i == j ? 1 / Math.sqrt(data.average(columns[i], columns[i])) : 0));
  }

  /** Each knot, and how many of the values it stands for. */
  private static double[][] knots(double[] values, int fineness) {
    double widest = (values[values.length - 1] - values[0]) / fineness;
    List<double[]> knots = new ArrayList<>();
    for (int from = 0, to = 1; from < values.length; to++) {
      if (to == values.length
          || to - from >= values.length / fineness
          || values[to] - values[from] > widest) {
        double first = values[from];
        knots.add(
            new double[] {
              first + Arrays.stream(values, from, to).map(x -> x - first).average().orElseThrow(),
              to - from
            });
        from = to;
      }
    }
    return Dense.transpose(knots.toArray(double[][]::new));
  }

  interface Entry {
    double at(int row, int column);
  }

  static double[][] matrix(int size, Entry entry) {
    return IntStream.range(0, size)
        .mapToObj(i -> IntStream.range(0, size).mapToDouble(j -> entry.at(i, j)).toArray())
        .toArray(double[][]::new);
  }
}
