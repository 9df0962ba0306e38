package io.puck.report;

import io.puck.diagnostics.Summary;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Pairs of variables, with the divergent draws marked. */
final class PairPlots {
  private static final int VARIABLES = 4;
  private static final int MOST_CANDIDATES = 200;
  private static final int MOST_DOTS = 1000;

  private PairPlots() {}

  /** A variable's draws, as their logs if they are positive and far from symmetric. */
  private record Scaled(String name, double[] values) {
    static Scaled of(Summary summary, double[] values) {
      boolean skewed =
          Arrays.stream(values).allMatch(x -> x > 0) && summary.q95() > 4 * summary.q5();
      return skewed
          ? new Scaled("log " + summary.variable(), Arrays.stream(values).map(Math::log).toArray())
          : new Scaled(summary.variable(), values);
    }

    /** How far the divergent draws lie from the rest, in standard deviations. */
    double separation(int[] divergent) {
      double mean = Arrays.stream(values).average().orElseThrow();
      double variance =
          Arrays.stream(values).map(x -> (x - mean) * (x - mean)).average().orElseThrow();
      return Math.abs(
              Arrays.stream(divergent).mapToDouble(i -> values[i]).average().orElse(mean) - mean)
          / Math.sqrt(variance);
    }
  }

  /**
   * Takes the first variables, led by the one that best tells the divergent draws from the rest.
   */
  static String of(List<Summary> variables, Function<String, double[][]> chains) {
    double[] flags = ChainPlots.pooled(chains.apply("divergent__"));
    int[] divergent = IntStream.range(0, flags.length).filter(i -> flags[i] != 0).toArray();
    List<Scaled> candidates =
        variables.stream()
            .limit(divergent.length == 0 ? VARIABLES : MOST_CANDIDATES)
            .map(each -> Scaled.of(each, ChainPlots.pooled(chains.apply(each.variable()))))
            .toList();
    Stream<Scaled> leader =
        candidates.stream()
            .filter(each -> divergent.length > 0)
            .max(Comparator.comparingDouble(each -> each.separation(divergent)))
            .stream();
    List<Scaled> shown =
        Stream.concat(leader, candidates.stream()).distinct().limit(VARIABLES).toList();
    List<String> figures = new ArrayList<>();
    for (int j = 0; j < shown.size(); j++) {
      for (Scaled up : shown.subList(j + 1, shown.size())) {
        figures.add(pair(shown.get(j), up, divergent));
      }
    }
    return Html.row(figures.stream());
  }

  private static String pair(Scaled across, Scaled up, int[] divergent) {
    Figure figure =
        new Figure(
                up.name() + " (up) and " + across.name() + " (across)",
                350,
                240,
                56,
                Arrays.stream(across.values()),
                Arrays.stream(up.values()))
            .xTicks()
            .yTicks();
    Function<Scaled, double[]> marked =
        each ->
            ChainPlots.thinned(
                Arrays.stream(divergent).mapToDouble(i -> each.values()[i]).toArray(), MOST_DOTS);
    figure.dots(
        "dots",
        ChainPlots.thinned(across.values(), MOST_DOTS),
        ChainPlots.thinned(up.values(), MOST_DOTS));
    if (divergent.length > 0) {
      figure.dots("divergent", marked.apply(across), marked.apply(up));
    }
    return figure.toString();
  }
}
