package io.puck.spark.cli;

import io.puck.table.text.CsvOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle how files and their cells are read. */
final class CsvFlags {
  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Of CSV files, such as windows-1250 (default: detected).")
  @Nullable String encoding;

  @Option(
      names = "--separator",
      paramLabel = "CHAR",
      description = "Between their fields, or tab (default: detected).")
  @Nullable String separator;

  @Option(
      names = "--skip",
      paramLabel = "N",
      description = "The lines above their header (default: detected).")
  @Nullable String skip;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "point or comma. The other mark may then group thousands.")
  @Nullable String decimal;

  @Option(
      names = "--ragged",
      paramLabel = "HOW",
      description =
          "For rows of the wrong length: fill short ones with missing values, or drop any.")
  @Nullable String ragged;

  @Option(
      names = "--duplicates",
      paramLabel = "WHICH",
      description = "first or last: the column that a repeated name stands for.")
  @Nullable String duplicates;

  @Option(
      names = "--quote",
      paramLabel = "HOW",
      description =
          "double, backslash or none: how a cell holds a quotation mark (default: detected).")
  @Nullable String quote;

  @Option(
      names = "--missing",
      paramLabel = "MARKS",
      description =
          "What marks a missing value in any source, with commas between (default"
              + " NA,NaN,nan,null,NULL). With '', only an empty cell does.")
  @Nullable List<String> missing;

  Optional<List<String>> marks() {
    return Optional.ofNullable(missing)
        .map(lists -> lists.stream().flatMap(list -> Arrays.stream(list.split(",", -1))).toList());
  }

  CsvOptions options() {
    CsvOptions options = CsvOptions.DETECTED;
    List<@Nullable String> values =
        Arrays.asList(encoding, separator, skip, decimal, ragged, duplicates, quote);
    for (int i = 0; i < values.size(); i++) {
      String value = values.get(i);
      options = value == null ? options : options.with(CsvOptions.NAMES.get(i), value);
    }
    return options;
  }
}
