package io.puck.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.puck.model.BadInputException;
import java.io.IOException;
import java.io.Serializable;
import java.io.StringReader;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a delimited file is written, found from its first lines.
 *
 * @param skip the lines above the header
 * @param titled whether any of those that were not blank has been taken for a title
 */
public record CsvLayout(
    char separator,
    int skip,
    boolean titled,
    List<String> columns,
    Numerals numerals,
    CsvOptions options)
    implements Serializable {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
  private static final int SAMPLE_ROWS = 200;
  private static final int MOST_TITLE_ROWS = 20;

  /** How much text {@link #detect} should be given. */
  public static final int SAMPLE_CHARS = 1 << 20;

  /** A record that is not blank, and the lines before it. */
  private record Row(int before, List<String> cells) {
    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean couldBeHeader(int width) {
      return cells.size() == width
          && filled() > 1
          && cells.stream()
              .noneMatch(
                  cell -> Cells.isFormattedNumber(cell) || !Double.isNaN(Cells.number(cell)));
    }
  }

  /** The first rows as one separator cuts them, and which of them is the header. */
  private record Reading(char separator, List<Row> rows, int header) {
    int width() {
      return rows.get(header).cells().size();
    }

    /** The rows that are as wide as the header count most, and then the width. */
    long score() {
      long matching =
          rows.stream().skip(header).filter(row -> row.cells().size() == width()).count();
      return width() > 1 ? matching * SAMPLE_CHARS + width() : matching == rows.size() ? 1 : 0;
    }
  }

  public static CsvLayout detect(String head, String file, CsvOptions options) {
    if (head.indexOf('\0') >= 0) {
      throw new BadInputException(
          file + " is not a text file. Puck reads CSV, JSON lines, Parquet and ORC.");
    }
    Optional<Integer> skip = options.get("skip").map(Integer::valueOf);
    Reading best = null;
    for (char separator : options.separator().map(List::of).orElse(SEPARATORS)) {
      List<Row> rows = sample(head, separator, skip.orElse(0));
      if (!rows.isEmpty()) {
        Reading reading = new Reading(separator, rows, skip.isPresent() ? 0 : header(rows));
        best = best == null || reading.score() > best.score() ? reading : best;
      }
    }
    if (best == null) {
      throw new BadInputException(file + " has no header line.");
    }
    Row header = best.rows().get(best.header());
    List<List<String>> body =
        best.rows().stream().skip(best.header() + 1L).map(Row::cells).toList();
    return new CsvLayout(
        best.separator(),
        header.before(),
        best.header() > 0,
        named(header.cells(), options),
        Numerals.detect(body, best.width(), best.separator(), options),
        options);
  }

  /**
   * Leading rows are a title if each is narrower than most, or has only one cell filled, and if a
   * row of names with the usual width comes next.
   */
  private static int header(List<Row> rows) {
    int width =
        rows.stream()
            .collect(Collectors.groupingBy(row -> row.cells().size(), Collectors.counting()))
            .entrySet()
            .stream()
            .max(
                Map.Entry.<Integer, Long>comparingByValue()
                    .thenComparing(Map.Entry.comparingByKey()))
            .orElseThrow()
            .getKey();
    int titles =
        (int)
            rows.stream()
                .limit(MOST_TITLE_ROWS)
                .takeWhile(row -> row.cells().size() != width || row.filled() <= 1)
                .count();
    return titles < rows.size() - 1 && rows.get(titles).couldBeHeader(width) ? titles : 0;
  }

  /**
   * If the user has picked among repeated names, the others get their positions added, as in x...3.
   */
  private static List<String> named(List<String> cells, CsvOptions options) {
    List<String> names =
        cells.stream().map(cell -> Normalizer.normalize(cell, Normalizer.Form.NFC)).toList();
    if (options.get("duplicates").isEmpty()) {
      return names;
    }
    Map<String, Integer> kept = new HashMap<>();
    IntStream.range(0, names.size())
        .forEach(
            j ->
                kept.merge(
                    names.get(j), j, options.is("duplicates", "first") ? Math::min : Math::max));
    return IntStream.range(0, names.size())
        .mapToObj(
            j -> names.get(j) + (Objects.equals(kept.get(names.get(j)), j) ? "" : "..." + (j + 1)))
        .toList();
  }

  private static List<Row> sample(String head, char separator, int skip) {
    List<Row> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader = reader(separator).ofCsvRecord(new StringReader(head))) {
      reader.skipLines(skip);
      for (Iterator<CsvRecord> records = reader.iterator();
          rows.size() < SAMPLE_ROWS && records.hasNext(); ) {
        CsvRecord record = records.next();
        Row row =
            new Row(
                (int) record.getStartingLineNumber() - 1,
                record.getFields().stream().map(Cells::trim).toList());
        if (row.filled() > 0) {
          rows.add(row);
        }
      }
      return rows;
    } catch (CsvParseException | IOException e) {
      // The wrong separator can make good quoting look broken. The rows so far speak for it.
      return rows;
    }
  }

  /** What was guessed, for the user to confirm. */
  public List<String> guesses() {
    List<String> guesses = new ArrayList<>();
    if (titled) {
      guesses.add("a title above its header on line " + (skip + 1) + " (--skip)");
    }
    if (numerals == Numerals.COMMA_SEEN) {
      guesses.add("decimal commas (--decimal)");
    }
    return guesses;
  }

  /** For a message about the header. */
  public String describeHeader() {
    return "The header was taken from line "
        + (skip + 1)
        + ", with "
        + (separator == '\t' ? "tabs" : "'" + separator + "'")
        + " between names; --skip and --separator change that.";
  }

  static CsvReader.CsvReaderBuilder reader(char separator) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .trimWhitespacesAroundQuotes(true)
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
  }
}
