package io.puck.table.text;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import io.puck.table.Conventions;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How a delimited file is written, found from its first lines.
 *
 * @param skip the lines above the header
 * @param titled whether any of those that were not blank has been taken for a title
 * @param rowNames whether each row starts with a name that the header has no cell for, as R writes
 */
public record CsvLayout(
    char separator,
    int skip,
    boolean titled,
    boolean rowNames,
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
  private record Reading(char separator, List<Row> rows, int header, boolean rowNames) {
    int width() {
      return rows.get(header).cells().size() + (rowNames ? 1 : 0);
    }

    List<List<String>> body() {
      return rows.stream().skip(header + 1L).map(Row::cells).toList();
    }

    /** The rows that are as wide as the header count most, and then the width. */
    long score() {
      long matching = 1 + body().stream().filter(row -> row.size() == width()).count();
      return width() > 1 ? matching * SAMPLE_CHARS + width() : matching == rows.size() ? 1 : 0;
    }

    /** Spaces are in prose too, so they part cells only in even rows that hold numbers. */
    boolean isRegular() {
      return width() > 1
          && header == 0
          && body().stream()
              .limit(Math.max(1, body().size() - 1))
              .allMatch(row -> row.size() == width())
          && body().stream()
              .flatMap(List::stream)
              .anyMatch(cell -> !Double.isNaN(Cells.number(cell)));
    }
  }

  public static CsvLayout detect(
      String head, String file, CsvOptions options, Conventions conventions) {
    if (head.indexOf('\0') >= 0) {
      throw new BadInputException(
          file + " is not a text file. Puck reads CSV, JSON, Parquet, ORC and Delta.");
    }
    Reading best = null;
    for (char separator : options.separator().map(List::of).orElse(SEPARATORS)) {
      Reading reading = reading(head, separator, options);
      best = best == null || (reading != null && reading.score() > best.score()) ? reading : best;
    }
    if (options.separator().isEmpty() && (best == null || best.width() == 1)) {
      Reading spaced = reading(head, ' ', options);
      best = spaced != null && spaced.isRegular() ? spaced : best;
    }
    if (best == null) {
      throw new BadInputException(
          file + " has no header line, or one whose quotation marks do not pair up (see --quote).");
    }
    Row header = best.rows().get(best.header());
    List<String> names = new ArrayList<>(best.rowNames() ? List.of("") : List.of());
    names.addAll(header.cells());
    return new CsvLayout(
        best.separator(),
        header.before(),
        best.header() > 0,
        best.rowNames(),
        named(names, options),
        Numerals.detect(best.body(), best.width(), best.separator(), options, conventions),
        options);
  }

  private static @Nullable Reading reading(String head, char separator, CsvOptions options) {
    Optional<Integer> skip = options.get("skip").map(Integer::valueOf);
    List<Row> rows = sample(head, separator, options.quoting(), skip.orElse(0));
    if (rows.isEmpty()) {
      return null;
    }
    boolean rowNames = options.get("ragged").isEmpty() && hasRowNames(rows, head);
    return new Reading(separator, rows, skip.isPresent() || rowNames ? 0 : header(rows), rowNames);
  }

  /**
   * Every row has one cell more than the first, and starts with a name of its own that is in quotes
   * as the header's are, or is its number. A stray separator in each row would give neither.
   */
  private static boolean hasRowNames(List<Row> rows, String head) {
    int width = rows.get(0).cells().size() + 1;
    // The last row of a sample may have been cut short.
    List<Row> body =
        rows.subList(1, rows.size() - (head.length() < SAMPLE_CHARS || rows.size() < 2 ? 0 : 1));
    if (body.size() < 2
        || width < 3
        || rows.get(0).filled() < width - 1
        || body.stream().anyMatch(row -> row.cells().size() != width)
        || body.stream().allMatch(row -> row.cells().get(width - 1).isEmpty())
        || body.stream().map(row -> row.cells().get(0)).distinct().count() < body.size()) {
      return false;
    }
    List<String> lines = head.lines().limit(body.get(body.size() - 1).before() + 1L).toList();
    return IntStream.range(0, body.size())
            .allMatch(i -> body.get(i).cells().get(0).equals(String.valueOf(i + 1)))
        || Stream.concat(Stream.of(rows.get(0)), body.stream())
            .allMatch(
                row -> row.before() < lines.size() && lines.get(row.before()).startsWith("\""));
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
        cells.stream()
            .map(cell -> Normalizer.normalize(TextEncoding.printable(cell), Normalizer.Form.NFC))
            .toList();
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

  private static List<Row> sample(String head, char separator, Quoting quoting, int skip) {
    List<Row> rows = new ArrayList<>();
    try (CsvReader<CsvRecord> reader =
        reader(separator, quoting)
            .build(
                CsvRecordHandler.of(limits -> limits.maxFields(SAMPLE_CHARS)),
                quoting.doubled(new StringReader(head)))) {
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
    if (rowNames) {
      guesses.add("a first column of row names, which its header leaves out (--ragged)");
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

  CsvReader.CsvReaderBuilder reader() {
    return reader(separator, options.quoting());
  }

  private static CsvReader.CsvReaderBuilder reader(char separator, Quoting quoting) {
    return CsvReader.builder()
        .fieldSeparator(separator)
        .quoteCharacter(quoting.mark())
        .trimWhitespacesAroundQuotes(separator != ' ')
        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
        .missingFieldStrategy(FieldMismatchStrategy.IGNORE);
  }
}
