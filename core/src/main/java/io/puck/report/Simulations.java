package io.puck.report;

import io.puck.diagnostics.Replications;
import io.puck.diagnostics.Summary;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows' responses, and what a fit simulates for them.
 *
 * @param simulated for each row, a value for each data set
 */
public record Simulations(String response, double[] observed, double[][] simulated) {
  private static final int MOST_CURVES = 50;
  private static final int STEPS = 100;

  String section() {
    Replications replications = new Replications(simulated[0].length);
    IntStream.range(0, observed.length).forEach(i -> replications.add(observed[i], simulated[i]));
    List<Replications.Check> checks = replications.checks();
    return Html.element(
            "p",
            String.format(
                Locale.ROOT,
                "%,d rows of %s (black), against the same rows as simulated from %d draws (blue). A"
                    + " marked statistic is one that the model does not reproduce.",
                observed.length,
                response,
                simulated[0].length))
        + Html.row(
            Stream.of(
                plot(), Html.table(LooTables.checks(checks), i -> checks.get(i).isSurprising())));
  }

  private String plot() {
    List<double[]> sets =
        IntStream.range(0, Math.min(simulated[0].length, MOST_CURVES))
            .map(k -> k * Math.max(1, simulated[0].length / MOST_CURVES))
            .mapToObj(k -> Arrays.stream(simulated).mapToDouble(row -> row[k]).sorted().toArray())
            .toList();
    double[] sorted = Arrays.stream(observed).sorted().toArray();
    DoubleStream range =
        Stream.of(sorted, sets.get(0))
            .flatMapToDouble(
                set -> DoubleStream.of(Summary.quantile(set, 0.005), Summary.quantile(set, 0.995)));
    Figure figure =
        new Figure(
                "the share of rows at or below each value",
                520,
                260,
                36,
                range,
                DoubleStream.of(0, 1))
            .xTicks()
            .yTicks();
    sets.forEach(set -> staircase(figure, "simulated", set));
    staircase(figure, "observed", sorted);
    return figure.toString();
  }

  private static void staircase(Figure figure, String style, double[] sorted) {
    double[] values = ChainPlots.thinned(sorted, STEPS);
    figure.line(
        style,
        IntStream.range(0, 2 * values.length).mapToDouble(i -> values[i / 2]).toArray(),
        IntStream.range(0, 2 * values.length)
            .mapToDouble(i -> Math.ceil(i / 2.0) / values.length)
            .toArray());
  }
}
