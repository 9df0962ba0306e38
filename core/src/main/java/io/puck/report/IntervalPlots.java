package io.puck.report;

import io.puck.diagnostics.Summary;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Medians and 90% intervals, with an axis for each kind of variable. */
final class IntervalPlots {
  private static final int MOST_KINDS = 8;
  private static final int MOST_ROWS = 20;

  private IntervalPlots() {}

  static String of(List<Summary> variables) {
    Map<String, List<Summary>> kinds =
        variables.stream()
            .collect(
                Collectors.groupingBy(
                    IntervalPlots::kind, LinkedHashMap::new, Collectors.toList()));
    return Html.row(
        kinds.entrySet().stream()
            .limit(MOST_KINDS)
            .map(kind -> plot(kind.getKey(), kind.getValue())));
  }

  /** An array's name, or a formula's class of parameters. An intercept is on a scale of its own. */
  private static String kind(Summary summary) {
    String name = summary.variable();
    if (name.matches("b_(\\w*_)?Intercept.*")) {
      return "intercepts";
    }
    return name.matches("(?s)(b|sd|cor)_.*")
        ? name.substring(0, name.indexOf('_'))
        : name.replaceFirst("(?s)\\[.*", "");
  }

  static String plot(String kind, List<Summary> all) {
    List<Summary> shown = all.subList(0, Math.min(all.size(), MOST_ROWS));
    return plot(
        kind
            + (shown.size() < all.size()
                ? String.format(Locale.ROOT, " (%d of %,d)", shown.size(), all.size())
                : ""),
        shown,
        530,
        210,
        Summary::variable);
  }

  static String plot(
      String title, List<Summary> shown, int width, int margin, Function<Summary, String> label) {
    Figure figure =
        new Figure(
                title,
                width,
                Figure.BOTTOM + 10 + 18 * shown.size(),
                margin,
                shown.stream().flatMapToDouble(each -> DoubleStream.of(each.q5(), each.q95())),
                DoubleStream.of(0.5, 0.5 - shown.size()))
            .xTicks();
    for (int i = 0; i < shown.size(); i++) {
      Summary each = shown.get(i);
      figure.label(-i, label.apply(each));
      figure.line("interval", new double[] {each.q5(), each.q95()}, new double[] {-i, -i});
      figure.dots("median", new double[] {each.q50()}, new double[] {-i});
    }
    return figure.toString();
  }
}
