package io.puck.report;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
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
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(Summary.COLUMNS);
      for (Summary summary : summaries) {
        String name = NEEDS_GUARD.matcher(summary.variable()).replaceFirst("'$0");
        csv.writeRecord(
            Stream.concat(
                    Stream.of(name), Arrays.stream(summary.figures()).mapToObj(Double::toString))
                .toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  /** One record with no line end, in which text that is no number has the same guard as a name. */
  public static String line(List<String> cells) {
    return cells.stream()
        .map(
            cell ->
                NEEDS_GUARD.matcher(cell).lookingAt() && Double.isNaN(Cells.number(cell))
                    ? "'" + cell
                    : cell)
        .map(
            cell ->
                NEEDS_QUOTES.matcher(cell).find() ? '"' + cell.replace("\"", "\"\"") + '"' : cell)
        .collect(Collectors.joining(","));
  }

  public static List<Summary> parse(String text, String file) {
    try (CsvReader<CsvRecord> csv = CsvReader.builder().ofCsvRecord(text)) {
      List<List<String>> rows = csv.stream().map(CsvRecord::getFields).toList();
      if (rows.isEmpty() || !rows.get(0).equals(Summary.COLUMNS)) {
        throw new BadInputException(file + " does not start with the header of a summary.");
      }
      return rows.stream()
          .skip(1)
          .map(
              row ->
                  Summary.of(
                      row.get(0).replaceFirst("^'", ""),
                      row.stream().skip(1).mapToDouble(Double::parseDouble).toArray()))
          .toList();
    } catch (CsvParseException | NumberFormatException | IOException e) {
      throw new BadInputException(file + " is damaged: " + e.getMessage());
    }
  }
}
