package io.puck.report;

import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plots of one variable's chains. */
final class ChainPlots {
  /** The style sheet has a colour for each of this many. */
  static final int MOST_CHAINS = 8;

  private static final int WIDTH = 330;
  private static final int HEIGHT = 130;
  private static final int MOST_TRACED = 500;
  private static final int RANK_BINS = 20;
  private static final int GRID = 80;

  private ChainPlots() {}

  static double[] pooled(double[][] chains) {
    return Arrays.stream(chains).flatMapToDouble(Arrays::stream).toArray();
  }

  static double[] thinned(double[] values, int most) {
    int kept = Math.min(values.length, most);
    return IntStream.range(0, kept)
        .mapToDouble(i -> values[(int) ((long) i * values.length / kept)])
        .toArray();
  }

  static String trace(String name, double[][] chains) {
    double[] draws =
        thinned(IntStream.rangeClosed(1, chains[0].length).asDoubleStream().toArray(), MOST_TRACED);
    Figure figure =
        new Figure(
                name, WIDTH + 90, HEIGHT, 56, Arrays.stream(draws), Arrays.stream(pooled(chains)))
            .xTicks()
            .yTicks();
    for (int c = 0; c < Math.min(chains.length, MOST_CHAINS); c++) {
      figure.line("trace c" + c, draws, thinned(chains[c], MOST_TRACED));
    }
    return figure.toString();
  }

  /** Each chain's histogram of its ranks among all, as a multiple of an even share. */
  static String ranks(double[][] chains) {
    double[] sorted = Arrays.stream(pooled(chains)).sorted().toArray();
    double[][] heights = new double[Math.min(chains.length, MOST_CHAINS)][2 * RANK_BINS];
    RandomStream ties = RandomStream.of(0, 0);
    for (int c = 0; c < heights.length; c++) {
      for (double value : chains[c]) {
        int below = countBelow(sorted, value);
        int rank = below + ties.below(Math.max(1, countBelow(sorted, Math.nextUp(value)) - below));
        int bin = (int) ((long) rank * RANK_BINS / sorted.length);
        heights[c][2 * bin] += (double) RANK_BINS / chains[c].length;
        heights[c][2 * bin + 1] = heights[c][2 * bin];
      }
    }
    double[] edges =
        IntStream.range(0, 2 * RANK_BINS)
            .mapToDouble(i -> Math.ceil(i / 2.0) / RANK_BINS)
            .toArray();
    Figure figure =
        new Figure(
                "ranks",
                WIDTH - 30,
                HEIGHT,
                30,
                Arrays.stream(edges),
                DoubleStream.concat(DoubleStream.of(0, 2), Arrays.stream(pooled(heights))))
            .xTicks()
            .yTicks();
    for (int c = 0; c < heights.length; c++) {
      figure.line("curve c" + c, edges, heights[c]);
    }
    return figure.toString();
  }

  private static int countBelow(double[] sorted, double value) {
    int low = 0;
    for (int high = sorted.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (sorted[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Kernel estimates over the central 99.6%, which stop where the draws do. */
  static String densities(String title, double[][] sets, int width) {
    double[] sorted = Arrays.stream(pooled(sets)).sorted().toArray();
    double low = Summary.quantile(sorted, 0.002);
    double step = (Summary.quantile(sorted, 0.998) - low) / (GRID - 1);
    double spread = Summary.quantile(sorted, 0.75) - Summary.quantile(sorted, 0.25);
    double bandwidth =
        step > 0 ? Math.max(1, 0.67 * spread * Math.pow(sets[0].length, -0.2) / step) : 1;
    double[] grid = IntStream.range(0, GRID).mapToDouble(i -> low + i * step).toArray();
    double[][] heights =
        Arrays.stream(sets)
            .limit(MOST_CHAINS)
            .map(set -> smoothed(set, low, step, bandwidth))
            .toArray(double[][]::new);
    Figure figure =
        new Figure(
                title,
                width,
                HEIGHT,
                16,
                Arrays.stream(grid),
                DoubleStream.concat(DoubleStream.of(0), Arrays.stream(pooled(heights))))
            .xTicks();
    for (int c = 0; c < heights.length; c++) {
      figure.line("curve c" + c, grid, heights[c]);
    }
    return figure.toString();
  }

  private static double[] smoothed(double[] values, double low, double step, double bandwidth) {
    double[] counts = new double[GRID];
    for (double value : values) {
      long bin = Math.round((value - low) / step);
      if (bin >= 0 && bin < GRID) {
        counts[(int) bin] += (bin == 0 || bin == GRID - 1 ? 2.0 : 1.0) / values.length;
      }
    }
    double[] heights = new double[GRID];
    for (int i = 0; i < GRID; i++) {
      double weights = 0;
      for (int j = 0; j < GRID; j++) {
        double weight = Math.exp(-0.5 * (i - j) * (i - j) / (bandwidth * bandwidth));
        heights[i] += weight * counts[j];
        weights += weight;
      }
      heights[i] /= weights;
    }
    return heights;
  }

  /** The spread of the energy, against that of its changes (Betancourt, 2016). */
  static String energy(double[][] chains) {
    double[] all = pooled(chains);
    double mean = Arrays.stream(all).average().orElseThrow();
    double[] changes =
        Arrays.stream(chains)
            .flatMapToDouble(
                chain -> IntStream.range(1, chain.length).mapToDouble(i -> chain[i] - chain[i - 1]))
            .toArray();
    return densities(
        "energy about its mean (blue), and its changes (orange)",
        new double[][] {Arrays.stream(all).map(each -> each - mean).toArray(), changes},
        520);
  }
}
