package io.puck.sampler.warmup;

import io.puck.math.Curvature;
import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.SparseCholesky;
import io.puck.math.Vectors;
import io.puck.sampler.metric.Metric;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Metrics from the mean Hessian. Unlike the draws of warm-up, it shows thousands of coordinates
 * without noise.
 */
final class HessianMetric {
  static final int LANCZOS_STEPS = 40;

  /** A direction whose variance is off by less than this factor is not worth its cost. */
  private static final double TOLERATED = 2;

  private static final int[] RANKS = {4, 12, LANCZOS_STEPS};

  /** A variance is taken to be at most so many times what the draws show. */
  private static final double MOST_UNSEEN = 4;

  private static final int MOST_UPDATES = 4_000_000;

  private HessianMetric() {}

  /** The variances in its most extreme directions, and rough ones in some others. */
  static Dense.Eigen extremes(MeanHessian hessian, AdaptationWindow window) {
    double[] start = new double[hessian.scales.length];
    RandomStream.of(0, 0).fillNormal(start);
    Dense.Eigen ritz =
        Curvature.lanczos(hessian::times, start, Math.min(LANCZOS_STEPS, start.length));
    double[][] draws = window.scaledDraws(hessian.scales);
    double[][] gradients = window.scaledGradients(hessian.scales);
    double[] variances = new double[ritz.values().length];
    for (int k = 0; k < variances.length; k++) {
      double curvature = ritz.values()[k];
      double[] direction = ritz.vectors()[k];
      double seen =
          fisherVariance(Dense.multiply(draws, direction), Dense.multiply(gradients, direction));
      // A curvature near 0 is a small difference of noisy terms.
      double variance =
          curvature > 1
              ? 1 / curvature
              : curvature > 0 ? Math.max(seen, Math.min(1 / curvature, MOST_UNSEEN * seen)) : seen;
      variances[k] = variance > 0 && Double.isFinite(variance) ? variance : 1;
    }
    return new Dense.Eigen(variances, ritz.vectors());
  }

  /** Metrics that correct more and more of those directions. */
  static List<Metric> lowRank(Dense.Eigen extremes, double[] scales) {
    double[][] directions = extremes.vectors();
    double[] variances = extremes.values();
    int[] worst =
        IntStream.range(0, variances.length)
            .filter(k -> Math.abs(Math.log(variances[k])) > Math.log(TOLERATED))
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -Math.abs(Math.log(variances[k]))))
            .mapToInt(k -> k)
            .toArray();
    return Arrays.stream(RANKS)
        .map(rank -> Math.min(rank, worst.length))
        .filter(rank -> rank > 0)
        .distinct()
        .<Metric>mapToObj(
            rank ->
                new Metric.LowRank(
                    new Metric.Diagonal(scales),
                    Arrays.stream(worst, 0, rank)
                        .mapToObj(k -> directions[k])
                        .toArray(double[][]::new),
                    Arrays.stream(worst, 0, rank)
                        .mapToDouble(k -> Math.sqrt(variances[k]))
                        .toArray()))
        .toList();
  }

  /**
   * As {@link AdaptationWindow#updateScales} has it, from centred draws and gradients along one
   * direction.
   */
  private static double fisherVariance(double[] draws, double[] gradients) {
    return Math.sqrt(Vectors.dot(draws, draws) / Vectors.dot(gradients, gradients));
  }

  /** Empty if it would take more passes to make, or more work in each step. */
  static Optional<Metric> sparse(
      MeanHessian hessian,
      Sparsity sparsity,
      AdaptationWindow window,
      double mostPasses,
      double mostWork) {
    int[] colours = sparsity.colours();
    if (Arrays.stream(colours).distinct().count() * MeanHessian.POINTS > mostPasses) {
      return Optional.empty();
    }
    return sparsity
        .order(mostWork / 2, MOST_UPDATES)
        .flatMap(order -> factorise(hessian, sparsity, colours, order))
        .map(metric -> rescale(metric, window));
  }

  private static Optional<Metric.Sparse> factorise(
      MeanHessian hessian, Sparsity sparsity, int[] colours, int[] order) {
    int size = order.length;
    int[] places = new int[size];
    IntStream.range(0, size).forEach(j -> places[order[j]] = j);
    long[] entries =
        IntStream.range(0, size)
            .boxed()
            .flatMapToLong(
                j ->
                    Arrays.stream(sparsity.neighbours()[j])
                        .filter(i -> places[i] > places[j])
                        .mapToLong(i -> SparseCholesky.entry(places[i], places[j])))
            .sorted()
            .toArray();
    SparseCholesky pattern = SparseCholesky.of(size, 0, entries, MOST_UPDATES).orElse(null);
    if (pattern == null) {
      return Optional.empty();
    }
    double[] matrix = new double[pattern.entries()];
    for (int colour : Arrays.stream(colours).distinct().toArray()) {
      double[] product =
          hessian.times(
              Arrays.stream(colours).mapToDouble(each -> each == colour ? 1 : 0).toArray());
      for (int j : IntStream.range(0, size).filter(k -> colours[k] == colour).toArray()) {
        matrix[pattern.index(places[j], places[j])] = product[j];
        for (int i : sparsity.neighbours()[j]) {
          if (colour < 0 || colours[i] >= 0) {
            matrix[pattern.index(Math.max(places[i], places[j]), Math.min(places[i], places[j]))] =
                product[i];
          }
        }
      }
    }
    int[] starts = pattern.starts();
    for (double ridge = 1e-6; ridge < 2; ridge *= 4) {
      double[] factor = matrix.clone();
      for (int j = 0; j < size; j++) {
        factor[starts[j]] += ridge * (1 + Math.abs(factor[starts[j]]));
      }
      if (Double.isFinite(pattern.factorise(factor))) {
        IntStream.range(0, size).forEach(j -> factor[starts[j]] = 1 / factor[starts[j]]);
        return Optional.of(
            new Metric.Sparse(
                order,
                starts,
                Arrays.stream(pattern.rows()).map(row -> order[row]).toArray(),
                factor,
                hessian.scales));
      }
    }
    return Optional.empty();
  }

  /**
   * Tunes a scale for each whitened coordinate, since a tail may be longer than the curvature says.
   */
  private static Metric rescale(Metric.Sparse metric, AdaptationWindow window) {
    double[] ones = ((Metric.Diagonal) Metric.unit(metric.scales().length)).scales();
    double[][] draws =
        Arrays.stream(window.scaledDraws(ones)).map(metric::fromModel).toArray(double[][]::new);
    double[][] gradients = window.scaledGradients(ones);
    Arrays.stream(gradients).forEach(gradient -> metric.whiten(gradient, gradient));
    double[][] z = Dense.transpose(draws);
    double[][] g = Dense.transpose(gradients);
    return metric.stretched(
        IntStream.range(0, z.length)
            .mapToDouble(i -> Math.sqrt(fisherVariance(z[i], g[i])))
            .map(each -> each > 0 && Double.isFinite(each) ? each : 1)
            .toArray());
  }
}
