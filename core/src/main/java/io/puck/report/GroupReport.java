package io.puck.report;

import io.puck.diagnostics.GroupResult;
import io.puck.diagnostics.Summary;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** A fit for each group, as one page. */
public record GroupReport(
    String title,
    boolean converged,
    List<String> warnings,
    List<String> facts,
    GroupTables tables) {
  private static final int MOST_TABLED = 500;
  private static final int MOST_PLOTTED = 8;

  public String html() {
    List<GroupResult> ordered =
        tables.groups().stream()
            .sorted(Comparator.comparing(GroupResult::status))
            .limit(MOST_TABLED)
            .toList();
    Map<String, List<Summary>> byVariable = new LinkedHashMap<>();
    for (GroupResult group : tables.groups()) {
      for (Summary each : group.summaries()) {
        if (each.sd() > 0
            && Double.isFinite(each.sd())
            && (byVariable.size() < MOST_PLOTTED || byVariable.containsKey(each.variable()))) {
          byVariable
              .computeIfAbsent(each.variable(), name -> new ArrayList<>())
              .add(Summary.of(group.label(), each.figures()));
        }
      }
    }
    return Page.of(
        title,
        converged,
        String.format(
            Locale.ROOT,
            "One fit for each of the %,d values of '%s'.",
            tables.groups().size(),
            tables.column()),
        warnings,
        Page.section(
                "Groups",
                "Any that did not converge are marked and come first. groups.csv has them all.",
                Html.table(
                    Stream.concat(
                            Stream.of(GroupTables.OUTCOMES),
                            ordered.stream().map(GroupTables::outcome))
                        .toList(),
                    i -> ordered.get(i).status() != GroupResult.Status.CONVERGED))
            + Page.section(
                "Intervals",
                "Medians and 90% intervals in the first groups. summary.csv has them all.",
                Html.row(
                    byVariable.entrySet().stream()
                        .map(each -> IntervalPlots.plot(each.getKey(), each.getValue())))),
        facts);
  }
}
