package io.puck.report;

import io.puck.diagnostics.CrossValidation;
import io.puck.diagnostics.Replications;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Cross-validation and predictive checks as text. */
public final class LooTables {
  private static final int MOST_ROWS_NAMED = 10;

  private LooTables() {}

  public static String estimates(CrossValidation loo) {
    CrossValidation.Total elpd = CrossValidation.Total.of(loo.elpd());
    double limit = loo.threshold();
    long bad = Arrays.stream(loo.k()).filter(k -> k > limit).count();
    long worst = Arrays.stream(loo.k()).filter(k -> k > 1).count();
    return SummaryTable.align(
            List.of(
                List.of("", "estimate", "se"),
                row("elpd_loo", elpd),
                row("p_loo", CrossValidation.Total.of(loo.penalty())),
                row(
                    "looic",
                    new CrossValidation.Total(-2 * elpd.value(), 2 * elpd.standardError()))))
        + "\n"
        + SummaryTable.align(
            List.of(
                List.of("Pareto k", "rows"),
                List.of(
                    String.format(Locale.ROOT, "up to %.2f (good)", limit),
                    Long.toString(loo.k().length - bad)),
                List.of("up to 1 (bad)", Long.toString(bad - worst)),
                List.of("above 1 (very bad)", Long.toString(worst))));
  }

  public static Optional<String> warning(CrossValidation loo, boolean weighted) {
    List<Integer> bad =
        IntStream.range(0, loo.k().length)
            .filter(i -> loo.k()[i] > loo.threshold())
            .boxed()
            .sorted(Comparator.comparingDouble(i -> -loo.k()[i]))
            .toList();
    return Optional.of(
            String.format(
                Locale.ROOT,
                "Pareto k is above %.2f for %,d of the rows used, worst for %s. The fit leans"
                    + " heavily on them, so their elpd is unreliable. %s",
                loo.threshold(),
                bad.size(),
                bad.stream()
                    .limit(MOST_ROWS_NAMED)
                    .map(i -> Integer.toString(i + 1))
                    .collect(Collectors.joining(", ")),
                weighted
                    ? "A row is left out with all of its weight: if the weights count observations,"
                        + " give each its own row."
                    : "Look at them, or try a family with heavier tails."))
        .filter(text -> !bad.isEmpty());
  }

  /** The fits in order, the best first, each against that. */
  public static String comparison(Map<String, CrossValidation> fits) {
    List<Map.Entry<String, CrossValidation>> ranked =
        fits.entrySet().stream()
            .sorted(Comparator.comparingDouble(fit -> -Arrays.stream(fit.getValue().elpd()).sum()))
            .toList();
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("", "elpd_diff", "se_diff", "elpd_loo", "se", "p_loo", "high_k")));
    for (Map.Entry<String, CrossValidation> fit : ranked) {
      CrossValidation loo = fit.getValue();
      List<String> cells = new ArrayList<>(row(fit.getKey(), loo.minus(ranked.get(0).getValue())));
      cells.addAll(row("", CrossValidation.Total.of(loo.elpd())).subList(1, 3));
      cells.add(tenths(Arrays.stream(loo.penalty()).sum()));
      cells.add(Long.toString(Arrays.stream(loo.k()).filter(k -> k > loo.threshold()).count()));
      rows.add(cells);
    }
    return SummaryTable.align(rows);
  }

  /** The first row is the header. */
  public static List<List<String>> checks(List<Replications.Check> checks) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("statistic", "observed", "simulated q5", "simulated q95", "tail")));
    for (Replications.Check check : checks) {
      double spread =
          Math.max(check.q95() - check.q5(), 0.01 * Math.abs(check.observed() - check.q5()));
      List<String> cells = new ArrayList<>(List.of(check.name()));
      DoubleStream.of(check.observed(), check.q5(), check.q95())
          .forEach(value -> cells.add(SummaryTable.number(value, spread)));
      cells.add(String.format(Locale.ROOT, "%.3f", check.tail()));
      rows.add(cells);
    }
    return rows;
  }

  private static List<String> row(String name, CrossValidation.Total total) {
    return List.of(name, tenths(total.value()), tenths(total.standardError()));
  }

  private static String tenths(double value) {
    return String.format(Locale.ROOT, "%.1f", Math.abs(value) < 0.05 ? 0 : value);
  }
}
