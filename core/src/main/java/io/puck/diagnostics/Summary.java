package io.puck.diagnostics;

import io.puck.math.Dense;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One variable's posterior and the precision of it; NaN where a figure is undefined.
 *
 * @param agreement is not stored
 */
public record Summary(
    String variable,
    double mean,
    double sd,
    double q5,
    double q50,
    double q95,
    double mcseMean,
    double mcseSd,
    double essBulk,
    double essTail,
    double rhat,
    Agreement agreement)
    implements Serializable {

  /** The names of the variable and then of {@link #figures}. */
  public static final List<String> COLUMNS =
      List.of(
          "variable",
          "mean",
          "sd",
          "q5",
          "q50",
          "q95",
          "mcse_mean",
          "mcse_sd",
          "ess_bulk",
          "ess_tail",
          "rhat");

  /** Summarises the columns whose names pass the filter. */
  public static List<Summary> of(Draws draws, Predicate<String> wanted) {
    return IntStream.range(0, draws.names().size())
        .parallel()
        .filter(i -> wanted.test(draws.names().get(i)))
        .mapToObj(i -> of(draws.names().get(i), draws.column(i)))
        .toList();
  }

  public static Summary of(String variable, double[][] chains) {
    double[] all = Dense.flatten(chains);

    double[] figures = new double[COLUMNS.size() - 1];
    Arrays.fill(figures, Double.NaN);
    if (!Vectors.isFinite(all)) {
      return of(variable, figures);
    }
    int[] order = Ranks.order(all);
    double[] sorted = new double[all.length];
    for (int i = 0; i < sorted.length; i++) {
      sorted[i] = all[order[i]];
    }
    double q5 = quantile(sorted, 0.05);
    double median = quantile(sorted, 0.5);
    double q95 = quantile(sorted, 0.95);
    double mean = SplitChains.mean(all);

    // Scaling by a power of two is exact, and keeps fourth powers in range at any scale.
    double range = sorted[sorted.length - 1] - sorted[0];
    double scale = range == 0 ? 1 : Math.scalb(1.0, Math.getExponent(range));
    double[] squares = new double[all.length];
    for (int i = 0; i < all.length; i++) {
      squares[i] = square((all[i] - mean) / scale);
    }
    double meanSquare = SplitChains.mean(squares);
    double sd = scale * Math.sqrt(meanSquare * all.length / (all.length - 1));
    double squaresVariance = SplitChains.variance(squares) * (all.length - 1) / all.length;

    SplitChains split = SplitChains.of(all, chains.length);
    int[] splitOrder = split.pooled().length == all.length ? order : Ranks.order(split.pooled());
    SplitChains scaled = split.standardised(mean, scale);
    SplitChains ranked = split.rankNormalised(splitOrder);
    double bulkRhat = ranked.rhat();
    SplitChains distances = split.distancesFrom(median);
    SplitChains folded =
        distances.rankNormalised(Ranks.foldedOrder(distances.pooled(), splitOrder));
    double foldedRhat = folded.rhat();

    return new Summary(
        variable,
        mean,
        sd,
        q5,
        median,
        q95,
        sd / Math.sqrt(scaled.effectiveSize()),
        scale
            * Math.sqrt(
                squaresVariance
                    / SplitChains.of(squares, chains.length).effectiveSize()
                    / meanSquare
                    / 4),
        ranked.effectiveSize(),
        Math.min(split.atMost(q5).effectiveSize(), split.atMost(q95).effectiveSize()),
        Double.isNaN(foldedRhat) ? bulkRhat : Math.max(bulkRhat, foldedRhat),
        Agreement.of(ranked, folded));
  }

  /** The inverse of {@link #figures}. */
  public static Summary of(String variable, double[] f) {
    return new Summary(
        variable, f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7], f[8], f[9], Agreement.UNKNOWN);
  }

  /** A discrete variable may have no tail ESS. One with no bulk ESS has too few draws to tell. */
  public double smallerEss() {
    return Double.isNaN(essBulk) ? 0 : Double.isNaN(essTail) ? essBulk : Math.min(essBulk, essTail);
  }

  public double[] figures() {
    return new double[] {mean, sd, q5, q50, q95, mcseMean, mcseSd, essBulk, essTail, rhat};
  }

  /** R's default, type 7. */
  public static double quantile(double[] sorted, double p) {
    double index = 1 + (sorted.length - 1) * p;
    double low = sorted[(int) Math.floor(index) - 1];
    double high = sorted[(int) Math.ceil(index) - 1];
    double fraction = index - Math.floor(index);
    return low == high ? low : (1 - fraction) * low + fraction * high;
  }

  private static double square(double x) {
    return x * x;
  }
}
