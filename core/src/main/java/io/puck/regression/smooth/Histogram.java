package io.puck.regression.smooth;

import io.puck.math.OrderStatistics;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.table.Chunks;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Where a variable's values lie, whatever the rows' order or splits. It is exact for up to 2,000
 * distinct values, the most that mgcv takes too.
 *
 * @param distinct in order: all of them, or else the ends and a sample
 * @param means of the rows from each of those up to the next
 */
public record Histogram(double[] distinct, double[] means, double[] counts) {
  private static final int MOST = 2000;

  /**
   * A row's place between two edges is rounded to one part in this many, so that sums are exact.
   */
  private static final double PARTS = 1 << 24;

  /** Takes two passes. Values that are not finite are left for a later check. */
  public static Histogram of(Table table, Chunks.Task<double[]> values) {
    double[] edges =
        table.reduce(
            chunk -> sample(Arrays.stream(values.apply(chunk))),
            (a, b) -> sample(DoubleStream.concat(Arrays.stream(a), Arrays.stream(b))));
    long[] sums =
        table.reduce(
            chunk -> count(values.apply(chunk), edges),
            (a, b) -> {
              Arrays.setAll(a, i -> a[i] + b[i]);
              return a;
            });
    return new Histogram(
        edges,
        IntStream.range(0, edges.length)
            .mapToDouble(
                k ->
                    edges[k]
                        + (k + 1 == edges.length
                            ? 0
                            : (edges[k + 1] - edges[k]) * (sums[2 * k + 1] / PARTS / sums[2 * k])))
            .toArray(),
        IntStream.range(0, edges.length).mapToDouble(k -> sums[2 * k]).toArray());
  }

  /** The ends, and the values whose hashes are least. Adding zero turns -0.0 into 0.0. */
  private static double[] sample(DoubleStream values) {
    double[] sorted = values.filter(Double::isFinite).map(x -> x + 0.0).sorted().toArray();
    double[] all =
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToDouble(i -> sorted[i])
            .toArray();
    if (all.length <= MOST) {
      return all;
    }
    double[] hashes =
        Arrays.stream(all).map(x -> RandomStream.uniformAt(Double.doubleToLongBits(x))).toArray();
    double cut = OrderStatistics.select(hashes.clone(), hashes.length, MOST - 1);
    return IntStream.range(0, all.length)
        .filter(i -> hashes[i] <= cut || i == 0 || i == all.length - 1)
        .mapToDouble(i -> all[i])
        .toArray();
  }

  private static long[] count(double[] values, double[] edges) {
    long[] sums = new long[2 * edges.length];
    for (double x : values) {
      if (Double.isFinite(x)) {
        int k = Splines.floor(edges, x);
        sums[2 * k]++;
        sums[2 * k + 1] +=
            x > edges[k] ? Math.round((x - edges[k]) / (edges[k + 1] - edges[k]) * PARTS) : 0;
      }
    }
    return sums;
  }

  /** The mean over the rows of the product of two functions, given at the {@link #means}. */
  double average(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> counts[k] * a[k] * b[k]).sum()
        / Arrays.stream(counts).sum();
  }

  double average(double[] a) {
    return Vectors.dot(a, counts) / Arrays.stream(counts).sum();
  }
}
