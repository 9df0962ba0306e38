package io.puck.report;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The format of {@code summary.csv}, whose numbers read back exactly. */
public final class SummaryCsv {
  /** A spreadsheet would run a name that starts like a formula, so it gets a leading apostrophe. */
  private static final Pattern NEEDS_GUARD = Pattern.compile("^[-=+@'\t\r]");

  private static final Pattern NEEDS_QUOTES = Pattern.compile("[,\"\r\n]");

  private SummaryCsv() {}

  public static String format(List<Summary> summaries) {
    return Stream.concat(Stream.of(Summary.COLUMNS), summaries.stream().map(SummaryCsv::cells))
        .map(cells -> line(cells) + "\n")
        .collect(Collectors.joining());
  }

  static List<String> cells(Summary summary) {
    return Stream.concat(
            Stream.of(summary.variable()),
            Arrays.stream(summary.figures()).mapToObj(Double::toString))
        .toList();
  }

  /** One record with no line end, in which text that is no number has its guard. */
  static String line(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                NEEDS_GUARD.matcher(cell).lookingAt() && Double.isNaN(Cells.number(cell))
                    ? "'" + cell
                    : cell)
        .map(SummaryCsv::quoted)
        .collect(Collectors.joining(","));
  }

  /** A cell, in quotes if it needs them. */
  public static String quoted(String cell) {
    return NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell;
  }

  public static List<Summary> parse(String text, String file) {
    List<List<String>> rows = rows(text, file);
    if (rows.isEmpty() || !rows.get(0).equals(Summary.COLUMNS)) {
      throw new BadInputException(file + " does not start with the header of a summary.");
    }
    try {
      return rows.stream().skip(1).map(SummaryCsv::summary).toList();
    } catch (NumberFormatException e) {
      throw new BadInputException(file + " is damaged: " + e.getMessage());
    }
  }

  static Summary summary(List<String> cells) {
    return Summary.of(
        cells.get(0), cells.stream().skip(1).mapToDouble(Double::parseDouble).toArray());
  }

  /** The cells of each {@link #line}, without their guards. */
  static List<List<String>> rows(String text, String file) {
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(text)) {
      return csv.stream()
          .map(
              row ->
                  row.getFields().stream()
                      .map(cell -> cell.startsWith("'") ? cell.substring(1) : cell)
                      .toList())
          .toList();
    } catch (CsvParseException | IOException e) {
      throw new BadInputException(file + " is damaged: " + e.getMessage());
    }
  }
}
