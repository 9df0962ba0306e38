package io.puck.report;

import io.puck.diagnostics.GroupResult;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.sampler.options.Options;
import io.puck.table.Cells;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The summary and the outcomes of a fit for each group, as CSV and as text. */
public record GroupTables(String column, List<GroupResult> groups) {
  /** The header of {@code groups.csv}. */
  public static final List<String> OUTCOMES = List.of("group", "rows", "status", "message");

  /** The cells of {@link #OUTCOMES}. */
  public static List<String> outcome(GroupResult group) {
    return List.of(
        group.label(),
        String.valueOf(group.rows()),
        Options.label(group.status()),
        String.join("\n", group.messages()));
  }

  /** The lines of {@code groups.csv}. */
  public Stream<String> outcomeLines() {
    return Stream.concat(Stream.of(OUTCOMES), groups.stream().map(GroupTables::outcome))
        .map(SummaryCsv::line);
  }

  /** The lines of {@code summary.csv}. */
  public Stream<String> summaryLines() {
    return Stream.concat(
        Stream.of(led(column, Summary.COLUMNS)),
        groups.stream()
            .flatMap(
                group ->
                    group.summaries().stream()
                        .map(each -> led(group.label(), SummaryCsv.cells(each)))));
  }

  private static String led(String first, List<String> rest) {
    return SummaryCsv.line(Stream.concat(Stream.of(first), rest.stream()).toList());
  }

  /** Reads the text of both files. */
  public static GroupTables parse(String outcomes, String summary, String folder) {
    List<List<String>> rows = SummaryCsv.rows(summary, folder + "/summary.csv");
    try {
      Map<String, List<Summary>> summaries =
          rows.stream()
              .skip(1)
              .collect(
                  Collectors.groupingBy(
                      row -> row.get(0),
                      Collectors.mapping(
                          row -> SummaryCsv.summary(row.subList(1, row.size())),
                          Collectors.toList())));
      return new GroupTables(
          rows.get(0).get(0),
          SummaryCsv.rows(outcomes, folder + "/groups.csv").stream()
              .skip(1)
              .map(
                  row ->
                      new GroupResult(
                          row.get(0),
                          Integer.parseInt(row.get(1)),
                          GroupResult.Status.valueOf(
                              row.get(2).toUpperCase(Locale.ROOT).replace('-', '_')),
                          row.get(3).lines().toList(),
                          summaries.getOrDefault(row.get(0), List.of())))
              .toList());
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new BadInputException(
          "summary.csv or groups.csv in " + folder + " is damaged: " + e.getMessage());
    }
  }

  /** The summaries, each under a name that starts with its group. */
  public List<Summary> summaries() {
    return groups.stream()
        .flatMap(
            group ->
                group.summaries().stream()
                    .map(
                        each -> Summary.of(group.label() + ": " + each.variable(), each.figures())))
        .toList();
  }

  /** A line for the groups that converged but have warnings, which nothing else would show. */
  public List<String> remarks() {
    List<String> labels =
        groups.stream()
            .filter(group -> group.status() == GroupResult.Status.CONVERGED)
            .filter(group -> !group.messages().isEmpty())
            .map(group -> Cells.quote(group.label()))
            .toList();
    return labels.isEmpty()
        ? List.of()
        : List.of(
            String.format(
                Locale.ROOT,
                "%,d of %,d groups converged with warnings: %s. Read them in groups.csv before"
                    + " comparing groups.",
                labels.size(),
                groups.size(),
                Spelling.list(labels)));
  }

  /** A line for each way in which groups did not converge. */
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    for (GroupResult.Status status : GroupResult.Status.values()) {
      List<GroupResult> those = groups.stream().filter(group -> group.status() == status).toList();
      if (!those.isEmpty() && status != GroupResult.Status.CONVERGED) {
        String what =
            switch (status) {
              case FAILED -> "failed, and have no draws";
              case STOPPED ->
                  "had not finished at --max-time, and have no draws until the command is repeated";
              default -> "did not converge";
            };
        warnings.add(
            String.format(
                Locale.ROOT,
                "%,d of %,d groups %s: %s. See groups.csv.",
                those.size(),
                groups.size(),
                what,
                Spelling.list(those.stream().map(group -> Cells.quote(group.label())).toList())));
      }
    }
    return warnings;
  }
}
