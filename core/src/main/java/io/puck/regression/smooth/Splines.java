package io.puck.regression.smooth;

import io.puck.math.Dense;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Cubic splines on the same knots. Beyond the knots they go on straight, or if cyclic they repeat.
 *
 * @param values of each spline at each knot
 * @param bends the second derivatives there, by x over the knots' range
 */
public record Splines(double[] knots, double[][] values, double[][] bends, boolean cyclic)
    implements Serializable {
  /** The inverse of {@link #arrays}. */
  public static Splines of(List<double[]> arrays, boolean cyclic) {
    int count = arrays.size() / 2;
    return new Splines(
        arrays.get(0),
        arrays.subList(1, 1 + count).toArray(double[][]::new),
        arrays.subList(1 + count, arrays.size()).toArray(double[][]::new),
        cyclic);
  }

  public List<double[]> arrays() {
    return Stream.of(new double[][] {knots}, values, bends).flatMap(Arrays::stream).toList();
  }

  public double at(int spline, double given) {
    int last = knots.length - 1;
    double range = knots[last] - knots[0];
    double x =
        cyclic && !(given >= knots[0] && given <= knots[last])
            ? given - range * Math.floor((given - knots[0]) / range)
            : given;
    int k = Math.min(last - 1, floor(knots, x));
    double width = (knots[k + 1] - knots[k]) / range;
    double b = (x - knots[k]) / (knots[k + 1] - knots[k]);
    double a = 1 - b;
    return a * values[spline][k]
        + b * values[spline][k + 1]
        + (bow(a) * bends[spline][k] + bow(b) * bends[spline][k + 1]) * width * width / 6;
  }

  /**
   * The last of some increasing edges that is at most x, or else the first. It has no branch on x,
   * since half of those would be mispredicted.
   */
  static int floor(double[] edges, double x) {
    int low = 0;
    for (int length = edges.length; length > 1; length -= length / 2) {
      long below = Double.doubleToRawLongBits(x - edges[low + length / 2] + 0.0) >> 63;
      low += (length / 2) & (int) ~below;
    }
    return low;
  }

  /** The cubic t^3 - t from 0 to 1, and its tangents beyond. */
  private static double bow(double t) {
    return t < 0 ? -t : t > 1 ? 2 * (t - 1) : t * t * t - t;
  }

  /** A spline for each row of weights on these. */
  Splines combined(double[][] weights) {
    return new Splines(
        knots, Dense.multiply(weights, values), Dense.multiply(weights, bends), cyclic);
  }

  /** Each one at each point. */
  double[][] at(double[] points) {
    return IntStream.range(0, values.length)
        .mapToObj(j -> Arrays.stream(points).map(x -> at(j, x)).toArray())
        .toArray(double[][]::new);
  }

  /** The integrals of the products of their second derivatives. */
  double[][] roughness() {
    double range = knots[knots.length - 1] - knots[0];
    double[][] products = new double[values.length][values.length];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values.length; j++) {
        for (int k = 0; k + 1 < knots.length; k++) {
          products[i][j] +=
              (knots[k + 1] - knots[k])
                  / range
                  / 6
                  * (bends[i][k] * (2 * bends[j][k] + bends[j][k + 1])
                      + bends[i][k + 1] * (bends[j][k] + 2 * bends[j][k + 1]));
        }
      }
    }
    return products;
  }
}
