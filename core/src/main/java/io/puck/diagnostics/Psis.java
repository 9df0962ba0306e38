package io.puck.diagnostics;

import io.puck.math.Elementary;
import io.puck.math.Elementwise;
import io.puck.math.Kernels;
import io.puck.math.OrderStatistics;
import io.puck.math.Vectors;
import java.util.Arrays;

/**
 * Leave-one-out cross-validation of one observation by Pareto-smoothed importance sampling
 * (Vehtari, Gelman and Gabry, 2017), as the R package loo does it with a relative efficiency of 1.
 *
 * @param elpd the log of its predictive density without it
 * @param penalty what that is less than with it
 * @param k the shape of the weights' tail; infinite if it cannot be estimated
 */
public record Psis(double elpd, double penalty, double k) {
  private static final int SHORTEST_TAIL = 5;
  private static final int LEAST_GRID = 30;

  /** The shape is shrunk towards 0.5 as by this many more weights. */
  private static final int PRIOR_WEIGHT = 10;

  /** Overwrites the log likelihoods, one for each draw. */
  public static Psis of(double[] logLikelihoods) {
    int count = logLikelihoods.length;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (double value : logLikelihoods) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    if (!Double.isFinite(most - least)) {
      return new Psis(Double.NaN, Double.NaN, Double.POSITIVE_INFINITY);
    }
    int tail = Math.min(count - 1, (int) Math.ceil(Math.min(0.2 * count, 3 * Math.sqrt(count))));
    double cutoff = Math.exp(least - OrderStatistics.select(logLikelihoods, count, tail));
    Arrays.sort(logLikelihoods, 0, tail);
    Elementwise each = new Elementwise(Kernels.fastest());
    double[] work = new double[count];
    for (int s = 0; s < count; s++) {
      work[s] = logLikelihoods[s] - most;
    }
    each.exp(work, work);
    double likelihoods = each.sum(work);
    for (int s = 0; s < count; s++) {
      work[s] = least - logLikelihoods[s];
    }
    each.exp(work, work);
    double[] excesses = new double[tail];
    Arrays.setAll(
        excesses, i -> Math.exp(logLikelihoods[0] - logLikelihoods[tail - 1 - i]) - cutoff);
    Arrays.fill(work, 0, tail, 0);
    double weights = each.sum(work);

    boolean fits = tail >= SHORTEST_TAIL && logLikelihoods[tail - 1] - least >= Math.ulp(1.0) / 100;
    double theta = fits ? theta(excesses, each) : Double.NaN;
    double shape = meanLog1p(excesses, -theta, each, new double[tail]);
    double k = (shape * tail + 0.5 * PRIOR_WEIGHT) / (tail + PRIOR_WEIGHT);
    // Outside the tail, a weight times its likelihood is the same for every draw.
    double weighted = count - tail;
    for (int i = 0; i < tail; i++) {
      double logRaw = least - logLikelihoods[tail - 1 - i];
      double logWeight =
          Double.isFinite(k)
              ? Math.min(
                  0,
                  Math.log(
                      cutoff
                          - shape
                              / theta
                              * Elementary.expm1(-k * Elementary.log1p(-(i + 0.5) / tail))
                              / k))
              : logRaw;
      weights += Math.exp(logWeight);
      weighted += Math.exp(logWeight - logRaw);
    }
    double elpd = least + Math.log(weighted / weights);
    return new Psis(
        elpd,
        most + Math.log(likelihoods / count) - elpd,
        Double.isNaN(k) ? Double.POSITIVE_INFINITY : k);
  }

  /**
   * Zhang and Stephens's (2009) posterior mean of minus the shape over the scale, for rising
   * values.
   */
  private static double theta(double[] x, Elementwise each) {
    double[] work = new double[x.length];
    int size = LEAST_GRID + (int) Math.sqrt(x.length);
    double quartile = x[(int) (x.length / 4.0 + 0.5) - 1];
    double[] grid = new double[size];
    double[] profile = new double[size];
    for (int j = 0; j < size; j++) {
      grid[j] = 1 / x[x.length - 1] + (1 - Math.sqrt(size / (j + 0.5))) / 3 / quartile;
      double k = meanLog1p(x, -grid[j], each, work);
      profile[j] = x.length * (Math.log(-grid[j] / k) - k - 1);
    }
    double highest = Arrays.stream(profile).max().orElseThrow();
    Arrays.setAll(profile, j -> Math.exp(profile[j] - highest));
    return Vectors.dot(grid, profile) / Arrays.stream(profile).sum();
  }

  private static double meanLog1p(double[] x, double factor, Elementwise each, double[] work) {
    Vectors.copy(x, work);
    Vectors.scale(work, factor);
    each.log1p(work, factor < 0, work);
    return each.sum(work) / x.length;
  }
}
