package io.puck.report;

import io.puck.diagnostics.Summary;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A panel for each coefficient of each group term, with its levels in order of their medians. */
final class GroupEffectPlots {
  private static final int MOST_PANELS = 12;
  private static final int MOST_NAMED = 30;
  private static final int MOST_DRAWN = 150;
  private static final int WIDTH = 355;

  /** The term, the level and the coefficient. */
  private static final Pattern NAME = Pattern.compile("(?s)r_([^\\[]*)\\[(.*),([^,]*)]");

  private GroupEffectPlots() {}

  static String section(List<Summary> variables) {
    Map<String, List<Summary>> panels =
        variables.stream()
            .filter(each -> NAME.matcher(each.variable()).matches())
            .collect(
                Collectors.groupingBy(
                    each -> NAME.matcher(each.variable()).replaceFirst("$3 by $1"),
                    LinkedHashMap::new,
                    Collectors.toList()));
    return panels.isEmpty()
        ? ""
        : Page.section(
            "Group effects",
            "How far each level is from the population: medians and 90% intervals, in order.",
            Html.row(
                panels.entrySet().stream()
                    .limit(MOST_PANELS)
                    .map(panel -> plot(panel.getKey(), panel.getValue()))));
  }

  private static String plot(String title, List<Summary> effects) {
    List<Summary> sorted =
        effects.stream().sorted(Comparator.comparingDouble(each -> -each.q50())).toList();
    Function<Summary, String> level = each -> NAME.matcher(each.variable()).replaceFirst("$2");
    if (sorted.size() <= MOST_NAMED) {
      return IntervalPlots.plot(title, sorted, WIDTH, 100, level);
    }
    int count = Math.min(sorted.size(), MOST_DRAWN);
    List<Summary> shown =
        IntStream.range(0, count)
            .mapToObj(i -> sorted.get((int) ((long) i * (sorted.size() - 1) / (count - 1))))
            .toList();
    Figure figure =
        new Figure(
                title
                    + (count < sorted.size()
                        ? String.format(
                            Locale.ROOT, " (%d of %,d, evenly by rank)", count, sorted.size())
                        : ""),
                WIDTH,
                340,
                100,
                shown.stream().flatMapToDouble(each -> DoubleStream.of(each.q5(), each.q95())),
                DoubleStream.of(0, 1 - count))
            .xTicks();
    for (int i = 0; i < count; i++) {
      figure.line(
          "thin", new double[] {shown.get(i).q5(), shown.get(i).q95()}, new double[] {-i, -i});
    }
    figure.line(
        "effect c0",
        shown.stream().mapToDouble(Summary::q50).toArray(),
        IntStream.range(0, count).mapToDouble(i -> -i).toArray());
    figure.label(0, level.apply(shown.get(0)));
    figure.label(1 - count, level.apply(shown.get(count - 1)));
    return figure.toString();
  }
}
