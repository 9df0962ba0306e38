package io.puck.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.puck.model.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/** The separator and column names of a delimited file, found from its first lines. */
public record CsvLayout(char separator, List<String> columns) implements Serializable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int SAMPLE_ROWS = 20;

  /** How much text {@link #detect} should be given. */
  public static final int SAMPLE_CHARS = 1 << 20;

  /**
   * Picks the separator that splits the header, and the rows after it, into the same number of
   * fields; among several, the one that gives the most.
   */
  public static CsvLayout detect(String head, String file) {
    if (head.indexOf('\0') >= 0) {
      throw new BadInputException(
          file + " is not a text file. Puck reads CSV, JSON lines, Parquet and ORC.");
    }
    CsvLayout best = null;
    long bestScore = -1;
    for (char separator : SEPARATORS) {
      List<List<String>> rows = sample(head, separator);
      if (!rows.isEmpty()) {
        int width = rows.get(0).size();
        long score =
            width == 1
                ? 0
                : rows.stream().filter(row -> row.size() == width).count() * SAMPLE_CHARS + width;
        if (score > bestScore) {
          bestScore = score;
          best = new CsvLayout(separator, rows.get(0));
        }
      }
    }
    if (best == null) {
      throw new BadInputException(file + " has no header line.");
    }
    return best;
  }

  private static List<List<String>> sample(String head, char separator) {
    List<List<String>> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader = reader(separator).ofCsvRecord(new StringReader(head))) {
      for (Iterator<CsvRecord> records = reader.iterator();
          rows.size() < SAMPLE_ROWS && records.hasNext(); ) {
        List<String> fields = records.next().getFields().stream().map(Cells::trim).toList();
        if (!fields.stream().allMatch(String::isEmpty)) {
          rows.add(fields);
        }
      }
      return rows;
    } catch (CsvParseException | IOException e) {
      // The wrong separator can make good quoting look broken. The rows so far speak for it.
      return rows;
    }
  }

  static CsvReader.CsvReaderBuilder reader(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .trimWhitespacesAroundQuotes(true)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
  }
}
