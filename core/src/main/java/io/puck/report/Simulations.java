package io.puck.report;

import io.puck.diagnostics.Replications;
import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import io.puck.model.density.Spelling;
import io.puck.regression.design.Rows;
import io.puck.regression.score.Scorer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some rows' responses, and what a fit simulates for them.
 *
 * @param observed the responses, each repeated in proportion to its row's weight
 * @param simulated for each of those, a value for each data set
 */
public record Simulations(
    String response,
    int rows,
    List<Replications.Check> checks,
    double[] observed,
    double[][] simulated) {
  private static final int MOST_CURVES = 50;
  private static final int STEPS = 100;

  /** The curves rest on at least this many values, so that they follow the weights closely. */
  private static final int POINTS = 2000;

  /** Empty if none of the rows has any weight. */
  public static Optional<Simulations> of(
      String response, Scorer scorer, List<Rows> sample, RandomStream random) {
    double[] weights =
        sample.stream()
            .flatMapToDouble(rows -> IntStream.range(0, rows.count()).mapToDouble(rows::weight))
            .toArray();
    int counted = (int) Arrays.stream(weights).filter(weight -> weight > 0).count();
    if (counted == 0) {
      return Optional.empty();
    }
    double total = Arrays.stream(weights).sum();
    int points = counted * ((POINTS - 1) / counted + 1);
    Replications replications = new Replications(scorer.draws(), Replications.share(weights));
    DoubleStream.Builder observed = DoubleStream.builder();
    List<double[]> simulated = new ArrayList<>();
    double reached = 0;
    for (Rows rows : sample) {
      for (int i = 0; i < rows.count(); i++) {
        reached += rows.weight(i);
        long wanted = Math.round(reached / total * points) - simulated.size();
        Supplier<double[]> replicates = scorer.replicates(rows, i, random);
        List<double[]> kept = new ArrayList<>();
        replications.add(
            scorer.response(rows, i),
            rows.weight(i),
            () -> {
              double[] values = replicates.get();
              if (kept.size() < wanted) {
                kept.add(values.clone());
              }
              return values;
            });
        for (int point = 0; point < wanted; point++) {
          observed.add(scorer.response(rows, i));
          simulated.add(kept.get(point % kept.size()));
        }
      }
    }
    return Optional.of(
        new Simulations(
            response,
            counted,
            replications.checks(),
            observed.build().toArray(),
            simulated.toArray(double[][]::new)));
  }

  boolean isSurprising() {
    return checks.stream().anyMatch(Replications.Check::isSurprising);
  }

  String section() {
    return Page.section(
        isSurprising() ? "Failed predictive check" : "Predictive check",
        (isSurprising()
                ? "The model does not reproduce the data's "
                    + Spelling.list(
                        checks.stream()
                            .filter(Replications.Check::isSurprising)
                            .map(Replications.Check::name)
                            .toList())
                    + ". If that matters to your question, try another family, or a formula for the"
                    + " spread or the zeros. "
                : "")
            + String.format(
                Locale.ROOT,
                "The plot has %,d rows of %s (black), against the same rows as simulated from %d"
                    + " draws (blue).",
                rows,
                response,
                simulated[0].length),
        Html.row(
            Stream.of(
                plot(), Html.table(LooTables.checks(checks), i -> checks.get(i).isSurprising()))));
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
