package io.puck.table;

import static java.util.Objects.requireNonNull;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The warnings about a table that was read, but perhaps not as its writer meant. */
public final class Doubts {
  /** What other programs write for a missing value, in lower case. */
  private static final Pattern MISSING_LIKE =
      Pattern.compile(
          "#.+[!?]|#?n/?a( n/a)?|n\\.a\\.|<na>|<null>|\\(null\\)|\\(blank\\)|nan|nat|null|\\\\n"
              + "|\\.+|-+|\\?+|[–—]|#nv");

  private Doubts() {}

  static List<String> of(
      List<Census> censuses,
      List<ColumnSurvey> surveys,
      Map<String, Column> columns,
      Needs needs,
      Set<String> strings) {
    List<String> doubts = new ArrayList<>(ofRows(censuses));
    List<Column> measured = new ArrayList<>();
    for (ColumnSurvey survey : surveys) {
      Column column = requireNonNull(columns.get(survey.name()));
      if (survey.isByValue() && column.type() == Column.Type.NUMERIC) {
        Levels.twins(column.name(), survey.usedWords())
            .ifPresent(twins -> doubts.add(merged(column)));
      }
      if (needs.labels().contains(column.name())) {
        continue;
      }
      measured.add(column);
      doubts.addAll(ofLevels(column.name(), column.levels()));
      lookAlikes(column).ifPresent(doubts::add);
      if (column.type() == Column.Type.NUMERIC && !column.hasLevels()) {
        codes(survey, strings.contains(column.name())).ifPresent(doubts::add);
      } else if (!needs.factors().contains(column.name()) && areDates(column.levels())) {
        doubts.add(
            "Column '"
                + column.name()
                + "' is text, so each of its "
                + column.levels().size()
                + " values is a level."
                + offerDates(column.name(), column.levels())
                + " If levels are meant, write factor("
                + column.name()
                + ").");
      }
    }
    Totals.warning(censuses, measured).ifPresent(doubts::add);
    return doubts;
  }

  /** The first row that a reader doubted. */
  static List<String> ofRows(List<Census> censuses) {
    for (int chunk = 0; chunk < censuses.size(); chunk++) {
      Fault doubt = censuses.get(chunk).origin().doubt;
      if (doubt != null) {
        return List.of("In " + Places.describe(censuses, chunk, doubt) + ": " + doubt.message);
      }
    }
    return List.of();
  }

  /** Levels that may be one, or none. */
  public static List<String> ofLevels(String column, Collection<String> levels) {
    return Stream.concat(
            Levels.twins(column, levels).stream(),
            levels.stream()
                .filter(level -> MISSING_LIKE.matcher(level.toLowerCase(Locale.ROOT)).matches())
                // A user who has taken these out of the marks means them.
                .filter(level -> !Conventions.DEFAULT.isMissing(level))
                .limit(1)
                .map(
                    level ->
                        "Column '"
                            + column
                            + "' has the level "
                            + Cells.quote(level)
                            + ". If that marks a missing value, list it in --missing, as in"
                            + " --missing "
                            + Cells.quote("NA," + level)
                            + "."))
        .toList();
  }

  private static String merged(Column column) {
    return "Column '"
        + column.name()
        + "' has values that are spelled differently but are equal as numbers. This run is of"
        + " format 1, which made them one level. Give --overwrite to fit them apart.";
  }

  private static Optional<String> lookAlikes(Column column) {
    Map<String, String> byGist = new HashMap<>();
    for (String level : column.levels()) {
      String gist =
          Normalizer.normalize(level, Normalizer.Form.NFKC)
              .toLowerCase(Locale.ROOT)
              .replaceFirst("\\.$", "");
      String twin = byGist.putIfAbsent(gist, level);
      if (twin != null) {
        return Optional.of(
            "Column '"
                + column.name()
                + "' has levels "
                + Cells.quote(twin)
                + " and "
                + Cells.quote(level)
                + ", which look alike and are kept apart. If they are one level, spell them"
                + " alike. If not, and they differ only in case, Spark needs"
                + " spark.sql.caseSensitive=true to read the draws.");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> codes(ColumnSurvey survey, boolean isString) {
    return survey
        .padded()
        .map(example -> "has leading zeros, as in " + Cells.quote(example))
        .or(() -> Optional.of("has the type of text").filter(sign -> isString))
        .filter(sign -> survey.isWhole())
        .map(
            sign ->
                "Column '"
                    + survey.name()
                    + "' is used as a number, but "
                    + sign
                    + ". If its values are codes, such as postcodes, write factor("
                    + survey.name()
                    + ") in the formula.");
  }

  static boolean areDates(Collection<String> words) {
    return 2 * words.stream().filter(Dates::isDateLike).count() > words.size();
  }

  /** A sentence with a space before it. */
  static String offerDates(String column, Collection<String> dates) {
    boolean plain = dates.stream().anyMatch(date -> !Double.isNaN(Dates.days(date)));
    return " For a trend in time, write as.Date("
        + column
        + (plain ? ")" : ") with its format, as in as.Date(" + column + ", \"%d/%m/%Y\")")
        + ", which is days since 1970.";
  }
}
