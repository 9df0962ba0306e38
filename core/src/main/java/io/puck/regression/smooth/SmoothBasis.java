package io.puck.regression.smooth;

import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A smooth as a mixed model, scaled as mgcv and brms scale it: a straight line that is free, unless
 * it is cyclic, and then curves whose coefficients are normal with one standard deviation. Each
 * sums to zero over the rows.
 */
public final class SmoothBasis {
  private SmoothBasis() {}

  /** The data must have at least as many distinct values as the basis has functions. */
  public static Splines of(Histogram data, int size, boolean cyclic) {
    Splines raw = cyclic ? cyclic(data.distinct(), size) : ThinPlate.basis(data, size);
    double[][] columns = raw.at(data.means());
    double scale = Math.pow(largestSum(Dense.transpose(columns)), 2) / largestSum(raw.roughness());
    Splines centred =
        raw.combined(complement(Arrays.stream(columns).mapToDouble(data::average).toArray()));

    Dense.Eigen penalty = Dense.eigen(centred.roughness());
    int free = cyclic ? 0 : 1;
    double[][] weights = penalty.vectors();
    for (int k = free; k < weights.length; k++) {
      Vectors.scale(weights[k], 1 / Math.sqrt(scale * penalty.values()[k]));
    }
    return rotated(centred.combined(weights), data, free);
  }

  /**
   * Gives any line the mean square of the curves, and makes it rise. The curves are turned, which
   * leaves their prior as it is, until the data tell of each apart from the others.
   */
  private static Splines rotated(Splines splines, Histogram data, int free) {
    double[][] columns = splines.at(data.means());
    double[][] products =
        ThinPlate.matrix(columns.length, (i, j) -> data.average(columns[i], columns[j]));
    int curves = columns.length - free;
    double[][] turns =
        Dense.eigen(
                ThinPlate.matrix(
                    curves,
                    (i, j) ->
                        products[free + i][free + j]
                            - (free == 0
                                ? 0
                                : products[1 + i][0] * products[1 + j][0] / products[0][0])))
            .vectors();
    double[][] weights = new double[columns.length][columns.length];
    for (int k = 0; k < curves; k++) {
      System.arraycopy(turns[curves - 1 - k], 0, weights[free + k], free, curves);
    }
    if (free == 1) {
      double square =
          IntStream.rangeClosed(1, curves).mapToDouble(k -> products[k][k]).sum() / curves;
      weights[0][0] =
          Math.copySign(
              Math.sqrt(square / products[0][0]),
              columns[0][columns[0].length - 1] - columns[0][0]);
    }
    return splines.combined(weights);
  }

  /** Each is 1 at one knot and 0 at the others. The knots are evenly spaced among the values. */
  private static Splines cyclic(double[] values, int size) {
    int count = size - 1;
    double[] knots =
        IntStream.range(0, size)
            .mapToDouble(
                k -> {
                  double place = (values.length - 1.0) * k / count;
                  int below = (int) place;
                  return below == values.length - 1
                      ? values[below]
                      : values[below] + (place - below) * (values[below + 1] - values[below]);
                })
            .toArray();
    double[][] spans = new double[count][count];
    double[][] differences = new double[count][count];
    for (int k = 0; k < count; k++) {
      double width = (knots[k + 1] - knots[k]) / (knots[count] - knots[0]);
      for (int i : new int[] {k, (k + 1) % count}) {
        for (int j : new int[] {k, (k + 1) % count}) {
          spans[i][j] += width / (i == j ? 3 : 6);
          differences[i][j] += (i == j ? -1 : 1) / width;
        }
      }
    }
    Cholesky factor = Cholesky.of(spans).orElseThrow();
    return new Splines(
        knots,
        Arrays.stream(ThinPlate.matrix(count, (i, j) -> i == j ? 1 : 0))
            .map(SmoothBasis::wrapped)
            .toArray(double[][]::new),
        Arrays.stream(differences)
            .map(factor::solve)
            .map(SmoothBasis::wrapped)
            .toArray(double[][]::new),
        true);
  }

  private static double[] wrapped(double[] atKnots) {
    return DoubleStream.concat(Arrays.stream(atKnots), DoubleStream.of(atKnots[0])).toArray();
  }

  private static double largestSum(double[][] rows) {
    return Arrays.stream(rows)
        .mapToDouble(row -> Arrays.stream(row).map(Math::abs).sum())
        .max()
        .orElseThrow();
  }

  /**
   * Orthonormal vectors that are orthogonal to one, from the reflection that takes it to the last
   * axis.
   */
  static double[][] complement(double[] vector) {
    int last = vector.length - 1;
    double[] normal = vector.clone();
    normal[last] += Math.copySign(Math.sqrt(Vectors.dot(vector, vector)), vector[last]);
    double half = Vectors.dot(normal, normal) / 2;
    return Arrays.copyOf(
        ThinPlate.matrix(vector.length, (i, j) -> (i == j ? 1 : 0) - normal[i] * normal[j] / half),
        last);
  }
}
