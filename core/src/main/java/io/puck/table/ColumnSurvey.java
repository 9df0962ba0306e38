package io.puck.table;

import io.puck.model.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One column over all chunks: decides what it is, and refuses what would be misread. */
final class ColumnSurvey {
  /** With this many levels, a text column in which most rows have their own is taken for an id. */
  private static final int ID_LEVELS = 20;

  private final List<Census> censuses;
  private final String name;
  private final int index;
  private final long numbers;
  private final long missing;
  private final long present;
  private final Set<String> words;

  ColumnSurvey(List<Census> censuses, String name, int index) {
    this.censuses = censuses;
    this.name = name;
    this.index = index;
    this.numbers = parts().mapToLong(ColumnCensus::numbers).sum();
    this.missing = parts().mapToLong(ColumnCensus::missing).sum();
    this.present = censuses.stream().mapToLong(Census::rows).sum() - missing;
    this.words = ColumnCensus.capped(parts().flatMap(part -> part.words().stream()));
  }

  String name() {
    return name;
  }

  long missing() {
    return missing;
  }

  /** Whether a minority of the cells are numbers, which would then be levels like the rest. */
  boolean isMostlyWords() {
    return numbers > 0 && 2 * numbers < present;
  }

  /** The marks that were taken for missing values. */
  List<String> marks() {
    return parts()
        .flatMap(part -> Arrays.stream(part.notation().marks))
        .distinct()
        .sorted()
        .toList();
  }

  Optional<String> padded() {
    return parts().flatMap(part -> Stream.ofNullable(part.notation().padded)).findFirst();
  }

  Extent extent() {
    return parts().map(ColumnCensus::extent).reduce(Extent::plus).orElseThrow();
  }

  boolean hasWords() {
    return numbers < present || present == 0;
  }

  boolean isWhole() {
    return parts().allMatch(ColumnCensus::whole);
  }

  /** Some or all of the words in complete rows. */
  Set<String> usedWords() {
    return ColumnCensus.capped(parts().flatMap(part -> part.usedWords().stream()));
  }

  boolean isByValue() {
    return censuses.stream().anyMatch(census -> census.byValue);
  }

  private Column.Type type() {
    int unit =
        parts()
            .mapToInt(part -> part.notation().secondsEach)
            .filter(each -> each > 0)
            .min()
            .orElse(0);
    if (unit > 0) {
      return unit == 1 ? Column.Type.TIMESTAMP : Column.Type.DATE;
    }
    return numbers == present
        ? Column.Type.NUMERIC
        : numbers == 0 && words.stream().allMatch(Cells::isLogical)
            ? Column.Type.LOGICAL
            : Column.Type.TEXT;
  }

  /** Settles a column whose levels are found later, as they may be too many for a census. */
  Column settleLabels() {
    return new Column(name, index, type(), List.of());
  }

  /** Settles the column. A declared factor may be spelled in any way. */
  Column settle(boolean declaredFactor, long completeRows) {
    Column.Type type = type();
    if (type == Column.Type.TEXT && !declaredFactor) {
      refuseDisguisedNumbers();
    }
    Set<String> used = usedWords();
    boolean byValue = isByValue();
    if (used.size() > Column.MAX_LEVELS) {
      throw tooManyLevels(
          String.format(
              Locale.ROOT,
              "more than %,d distinct values, the most that a factor may have",
              Column.MAX_LEVELS),
          used);
    }
    if (!declaredFactor && used.size() >= ID_LEVELS && used.size() > 0.9 * completeRows) {
      throw tooManyLevels(used.size() + " distinct values in " + completeRows + " rows", used);
    }
    return new Column(
        name,
        index,
        type,
        used.stream()
            .map(word -> type.label(word, byValue))
            .distinct()
            .sorted(type.order())
            .toList());
  }

  private void refuseDisguisedNumbers() {
    long numeric = words.stream().filter(word -> !Double.isNaN(Cells.number(word))).count();
    long formatted = words.stream().filter(Cells::isFormattedNumber).count();
    if (2 * numbers < present
        && (2 * Math.max(numeric, formatted) <= words.size() || Doubts.areDates(words))) {
      return;
    }
    for (int chunk = 0; chunk < censuses.size(); chunk++) {
      Fault first = censuses.get(chunk).columns[index].firstWord();
      if (first != null) {
        String remedy =
            Cells.isFormattedNumber(first.message)
                ? "For a text file, say which mark is the decimal one, with --decimal point or"
                    + " --decimal comma; the other may then group thousands. Otherwise write"
                    + " numbers plainly, with a decimal point and no currency or percent signs."
                : "Correct it, or if it marks a missing value, list it in --missing.";
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "In %s: column '%s' looks numeric but holds the text %s (%,d of its %,d values are"
                    + " not numbers). %s If the values are categories, write factor(%s) in the"
                    + " formula.",
                Places.describe(censuses, chunk, first),
                name,
                Cells.quote(first.message),
                present - numbers,
                present,
                remedy,
                name));
      }
    }
  }

  private BadInputException tooManyLevels(String count, Set<String> used) {
    String examples = used.stream().limit(3).map(Cells::quote).collect(Collectors.joining(", "));
    return new BadInputException(
        "Column '"
            + name
            + "' has "
            + count
            + " ("
            + examples
            + ", ...)."
            + (Doubts.areDates(used) ? Doubts.offerDates(name, used) + " Otherwise it" : " It")
            + " looks like an id, and would get a coefficient for each level. Leave it"
            + " out (y ~ . - "
            + name
            + "), or make it a group term, (1 | "
            + name
            + ").");
  }

  private Stream<ColumnCensus> parts() {
    return censuses.stream().map(census -> census.columns[index]);
  }
}
