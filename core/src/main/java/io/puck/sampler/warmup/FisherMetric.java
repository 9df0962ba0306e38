package io.puck.sampler.warmup;

import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.sampler.metric.Metric;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The metric that brings the target closest to a standard normal in Fisher divergence, as nutpie
 * estimates it: the matrix geometric mean of the draws' covariance and the gradients' inverse one.
 *
 * <p>For a normal that is exact however little the chain has moved. For any other target, a
 * direction that the chain has hardly explored may get any variance at all, and so stop it for
 * good. Such a direction is therefore left nearly as the diagonal metric has it.
 */
public final class FisherMetric {
  public static final double LOW_RANK_CUTOFF = 2;

  private static final double RIDGE = 1e-5;

  private static final int NEIGHBOURS = 10;

  private FisherMetric() {}

  /**
   * Keeps the directions whose variance, after scaling, is off by more than {@code cutoff} times.
   */
  public static Metric.LowRank estimate(AdaptationWindow window, double[] scales, double cutoff) {

    double[][] draws = window.scaledDraws(scales);
    double[][] gradients = window.scaledGradients(scales);
    double[][] both =
        Stream.concat(Arrays.stream(draws), Arrays.stream(gradients)).toArray(double[][]::new);
    if (!Arrays.stream(both).allMatch(row -> Vectors.dot(row, row) < 1e100)) {
      return new Metric.LowRank(
          new Metric.Diagonal(scales.clone()), new double[0][], new double[0]);
    }
    double[][] basis = both.length < scales.length ? Dense.orthonormalBasis(both) : null;
    if (basis != null) {
      double[][] projection = Dense.transpose(basis);
      draws = Dense.multiply(draws, projection);
      gradients = Dense.multiply(gradients, projection);
    }
    double[][] drawCovariance = covariance(draws);
    double[][] gradientCovariance = covariance(gradients);
    Dense.Eigen mean = Dense.eigen(geometricMean(drawCovariance, gradientCovariance));
    int[] informed =
        IntStream.range(0, mean.values().length)
            .filter(
                k ->
                    mean.values()[k] > 0
                        && along(mean.vectors()[k], drawCovariance)
                                + along(mean.vectors()[k], gradientCovariance)
                            > 4 * RIDGE)
            .toArray();
    // Directions that the window did not reach are taken to be like the typical one that it did.
    double typical = informed.length == 0 ? 1 : mean.values()[informed[informed.length / 2]];
    double doubt = nonlinearity(draws, gradients);
    double[] variances = new double[mean.values().length];
    for (int k : informed) {
      // In a direction that the chain has explored, this product is at least 1 (Cramér and Rao).
      double explored =
          along(mean.vectors()[k], drawCovariance) * along(mean.vectors()[k], gradientCovariance);
      variances[k] = Math.pow(mean.values()[k] / typical, explored / (explored + doubt));
    }
    Metric.Diagonal diagonal =
        new Metric.Diagonal(
            Arrays.stream(scales).map(scale -> scale * Math.sqrt(typical)).toArray());
    int[] kept =
        Arrays.stream(informed)
            .filter(k -> variances[k] > cutoff || variances[k] < 1 / cutoff)
            .toArray();
    double[][] directions =
        Arrays.stream(kept).mapToObj(k -> mean.vectors()[k]).toArray(double[][]::new);
    return new Metric.LowRank(
        diagonal,
        basis == null ? directions : Dense.multiply(directions, basis),
        Arrays.stream(kept).mapToDouble(k -> Math.sqrt(variances[k])).toArray());
  }

  /**
   * From 0, for gradients that are linear in the draws, to about 1. Only for such gradients is each
   * draw's product with another's gradient the same both ways round.
   */
  private static double nonlinearity(double[][] draws, double[][] gradients) {
    double differences = 0;
    double sums = Double.MIN_NORMAL;
    for (int k = 0; k < draws.length; k++) {
      for (int j = Math.max(0, k - NEIGHBOURS); j < k; j++) {
        double one = Vectors.dot(draws[k], gradients[j]);
        double other = Vectors.dot(draws[j], gradients[k]);
        differences += (one - other) * (one - other);
        sums += one * one + other * other;
      }
    }
    return differences / sums;
  }

  private static double along(double[] direction, double[][] matrix) {
    return IntStream.range(0, direction.length)
        .mapToDouble(i -> direction[i] * Vectors.dot(matrix[i], direction))
        .sum();
  }

  /** Solves S G S = D for S. */
  private static double[][] geometricMean(double[][] d, double[][] g) {
    Dense.Eigen eigen = Dense.eigen(g);
    double[][] root = eigen.map(value -> Math.sqrt(Math.max(value, RIDGE)));
    double[][] inverseRoot = eigen.map(value -> 1 / Math.sqrt(Math.max(value, RIDGE)));
    double[][] middle =
        Dense.eigen(Dense.multiply(Dense.multiply(root, d), root))
            .map(value -> Math.sqrt(Math.max(value, RIDGE * RIDGE)));
    return Dense.multiply(Dense.multiply(inverseRoot, middle), inverseRoot);
  }

  private static double[][] covariance(double[][] centred) {
    double[][] covariance = Dense.multiply(Dense.transpose(centred), centred);
    for (int i = 0; i < covariance.length; i++) {
      for (int j = 0; j < covariance.length; j++) {
        covariance[i][j] = covariance[i][j] / centred.length + (i == j ? RIDGE : 0);
      }
    }
    return covariance;
  }
}
