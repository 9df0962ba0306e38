package io.puck.sampler.warmup;

import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.sampler.metric.Metric;
import java.util.stream.IntStream;

/**
 * Judges metrics by the spread of a window's draws, and by Hessians that they were not made from.
 */
final class Appraiser {
  private static final int PRODUCTS = 2 * MeanHessian.POINTS;
  private static final int MOMENTA = 100;

  /** Of a step, for each coordinate, besides the gradient and the metric. */
  private static final double BOOKKEEPING = 6;

  /** A trajectory that suits the other directions also crosses one that is this much slower. */
  private static final double CROSSED = 1.5;

  /**
   * @param stiffness the fourth root of the mean fourth power of the frequencies, to which a
   *     leapfrog step is inverse (Neal §4.4)
   * @param slowness the time that the slowest direction takes to move by its standard deviation
   * @param work of one step
   */
  record Appraisal(Metric metric, double stiffness, double slowness, double work) {
    /**
     * For an independent draw, over those on a standard normal. A slow direction takes longer
     * trajectories in proportion, or else a random walk, which takes the square.
     */
    double steps() {
      return stiffness * Math.pow(Math.max(1, slowness / CROSSED), 1.5);
    }

    double cost() {
      double cost = steps() * work;
      return cost > 0 ? cost : Double.POSITIVE_INFINITY;
    }
  }

  private final MeanHessian hessian;
  private final double[] scales;
  private final double[] deviations;
  private final Dense.Eigen suspects;
  private final double gradientWork;

  /**
   * @param suspects the directions in scaled coordinates that may be slow, besides the axes, with
   *     their variances
   */
  Appraiser(
      MeanHessian hessian, AdaptationWindow window, Dense.Eigen suspects, double gradientWork) {
    this.hessian = hessian;
    this.scales = hessian.scales;
    this.deviations = window.deviations();

    this.suspects = suspects;
    this.gradientWork = gradientWork;
  }

  Appraisal of(Metric metric) {
    double slowness =
        IntStream.range(0, suspects.values().length)
            .mapToDouble(
                k ->
                    Math.sqrt(suspects.values()[k] / whitenedSquare(metric, suspects.vectors()[k])))
            .reduce(slowestAxis(metric), Math::max);
    return new Appraisal(
        metric,
        stiffness(metric),
        slowness,
        gradientWork + metric.work() + BOOKKEEPING * scales.length);
  }

  /**
   * The mean square of a whitened Hessian's product with random signs is that mean fourth power.
   */
  private double stiffness(Metric metric) {
    RandomStream random = RandomStream.of(0, 1);
    double[] direction = new double[scales.length];
    double sum = 0;
    for (int k = 0; k < PRODUCTS; k++) {
      metric.toModel(signs(random), direction);
      sum += whitenedSquare(metric, hessian.timesAt(k % MeanHessian.POINTS, overScales(direction)));
    }
    return Math.pow(sum / PRODUCTS / scales.length, 0.25);
  }

  /** Random momenta show each coordinate's speed. */
  private double slowestAxis(Metric metric) {
    RandomStream random = RandomStream.of(0, 2);
    double[] velocity = new double[scales.length];
    double[] squares = new double[scales.length];
    int momenta = metric instanceof Metric.Diagonal ? 1 : MOMENTA;
    for (int k = 0; k < momenta; k++) {
      metric.toModel(signs(random), velocity);
      for (int i = 0; i < squares.length; i++) {
        squares[i] += velocity[i] * velocity[i] / momenta;
      }
    }
    return IntStream.range(0, squares.length)
        .mapToDouble(i -> deviations[i] / Math.sqrt(squares[i]))
        .max()
        .orElse(1);
  }

  /** Of a gradient in scaled coordinates. */
  private double whitenedSquare(Metric metric, double[] gradient) {
    double[] whitened = new double[scales.length];
    metric.whiten(overScales(gradient), whitened);
    return Vectors.dot(whitened, whitened);
  }

  private double[] overScales(double[] vector) {
    double[] result = new double[scales.length];
    for (int i = 0; i < result.length; i++) {
      result[i] = vector[i] / scales[i];
    }
    return result;
  }

  private double[] signs(RandomStream random) {
    double[] signs = new double[scales.length];
    for (int i = 0; i < signs.length; i++) {
      signs[i] = random.nextLong() < 0 ? -1 : 1;
    }
    return signs;
  }
}
