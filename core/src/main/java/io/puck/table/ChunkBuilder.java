package io.puck.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Collects cells into chunks. Every cell of a row must be set before the row is ended. */
public final class ChunkBuilder implements RowSink {
  /** About 2 MB of numbers. */
  private static final int CELLS = 1 << 18;

  private static final int FIRST_ROOM = 256;

  private final int capacity;
  private final Conventions conventions;

  /** The marks of a missing value that are numbers, such as -99. */
  private final double[] missingNumbers;

  private final boolean[] asText;
  private final double[][] numbers;
  private final int[][] codes;
  private final List<Map<String, Integer>> dictionaries = new ArrayList<>();
  private final Notation[] notations;
  private int[] lines;
  private int rows;

  /** The row whose cells are being set. */
  private int row;

  /**
   * @param asText the columns whose numbers must keep their spelling too
   */
  public ChunkBuilder(List<String> columns, Set<String> asText, Conventions conventions) {
    int count = columns.size();
    this.capacity = Math.max(CELLS / Math.max(count, 8), 64);
    this.conventions = conventions;
    this.missingNumbers =
        conventions.missing().stream()
            .mapToDouble(Cells::number)
            .filter(mark -> !Double.isNaN(mark))
            .toArray();
    this.asText = new boolean[count];
    this.lines = new int[Math.min(capacity, FIRST_ROOM)];
    this.numbers = new double[count][lines.length];
    this.codes = new int[count][lines.length];
    this.notations = new Notation[count];
    for (int column = 0; column < count; column++) {
      this.asText[column] = asText.contains(columns.get(column));
      dictionaries.add(new LinkedHashMap<>());
      notations[column] = new Notation();
    }
  }

  public int rows() {
    return rows;
  }

  public boolean isFull() {
    return rows == capacity;
  }

  private void set(int column, double value, int code) {
    numbers[column][row] = value;
    codes[column][row] = code;
  }

  /** Makes room for some more rows, or for as many as still fit, and returns how many. */
  public int reserve(long wanted) {
    int count = (int) Math.min(wanted, capacity - rows);
    grow(rows + count);
    return count;
  }

  /** Goes to one of the reserved rows, counted from 0. */
  public void seek(int reserved) {
    row = rows + reserved;
  }

  /** Gives the cell what the column has in an earlier one of the reserved rows. */
  public void repeat(int column, int reserved) {
    set(column, numbers[column][rows + reserved], codes[column][rows + reserved]);
  }

  /**
   * Sets a column of the first reserved rows, which must not be one that keeps its spelling. NaN
   * means missing.
   */
  public void numbers(int column, double[] values, int count) {
    System.arraycopy(values, 0, numbers[column], rows, count);
    Arrays.fill(codes[column], rows, rows + count, -1);
    for (int i = 0; missingNumbers.length > 0 && i < count; i++) {
      numbers[column][rows + i] = isMark(column, values[i]) ? Double.NaN : values[i];
    }
  }

  /** Ends the first reserved rows. */
  public void endRows(int count) {
    Arrays.fill(lines, rows, rows + count, -1);
    rows += count;
    row = rows;
  }

  @Override
  public void missing(int column) {
    set(column, Double.NaN, -1);
  }

  /** NaN means missing. */
  @Override
  public void number(int column, double value) {
    if (asText[column] && !Double.isNaN(value)) {
      numeral(column, Double.toString(value));
    } else {
      set(column, isMark(column, value) ? Double.NaN : value, -1);
    }
  }

  @Override
  public void single(int column, float value) {
    if (asText[column] && !Float.isNaN(value)) {
      numeral(column, Float.toString(value));
    } else {
      number(column, value);
    }
  }

  @Override
  public void whole(int column, long value) {
    if (asText[column]) {
      text(column, Long.toString(value));
    } else {
      number(column, (double) value);
    }
  }

  /** A typed number has no spelling of its own, so 7.0 is the level 7, as in R. */
  private void numeral(int column, String spelling) {
    text(column, conventions.legacy() ? spelling : Cells.canonical(spelling));
  }

  @Override
  public void value(int column, Object value) {
    if (value instanceof BigDecimal decimal) {
      numeral(column, decimal.toPlainString());
    } else if (value instanceof byte[] bytes) {
      String text = new String(bytes, UTF_8);
      text(column, text.indexOf('\uFFFD') < 0 ? text : CellText.of(bytes));
    } else if (value instanceof Instant instant) {
      value(column, LocalDateTime.ofInstant(instant, conventions.zone()));
    } else if (value instanceof LocalDateTime time) {
      timestamp(column, time);
    } else if (value instanceof LocalDate date && !asText[column]) {
      notations[column].secondsEach = Dates.SECONDS_PER_DAY;
      set(column, (double) date.toEpochDay(), -1);
    } else {
      text(column, CellText.of(value));
    }
  }

  /** Sets a cell by the method that suits its class; null is missing. */
  public void put(int column, @Nullable Object value) {
    if (value == null) {
      missing(column);
    } else if (value instanceof Double number) {
      number(column, number);
    } else if (value instanceof Float number) {
      single(column, number);
    } else if (value instanceof Long number) {
      whole(column, number);
    } else {
      value(column, value);
    }
  }

  /** Spark keeps microseconds, so a file and a DataFrame of it agree on those. */
  private void timestamp(int column, LocalDateTime time) {
    if (asText[column]) {
      text(column, CellText.of(time.truncatedTo(ChronoUnit.MICROS)));
    } else {
      notations[column].secondsEach = 1;
      set(column, Dates.seconds(time.toInstant(ZoneOffset.UTC)), -1);
    }
  }

  @Override
  public void text(int column, char[] text, int from, int to) {
    while (from < to && Cells.isSpace(text[from])) {
      from++;
    }
    while (from < to && Cells.isSpace(text[to - 1])) {
      to--;
    }
    double value = Cells.decimal(text, from, to);
    if (!asText[column] && !Double.isNaN(value)) {
      notations[column].numeral(text, from, to);
      number(column, value);
      return;
    }
    String word = normalise(new String(text, from, to - from));
    value = Double.isNaN(value) ? Cells.infinity(word) : value;
    if (conventions.isMissing(word)) {
      notations[column].mark(word);
      missing(column);
    } else if (isMark(column, value)) {
      missing(column);
    } else {
      set(column, value, asText[column] || Double.isNaN(value) ? code(column, word) : -1);
    }
  }

  private boolean isMark(int column, double value) {
    for (double mark : missingNumbers) {
      // A float column holds -99.9 only roughly.
      if (value == mark || value == (double) (float) mark) {
        notations[column].mark(Cells.show(mark));
        return true;
      }
    }
    return false;
  }

  /**
   * Ends a row that has {@code line} lines before it in this chunk, or -1 if there are no lines.
   */
  public void endRow(int line) {
    lines[rows++] = line;
    row = rows;
    grow(Math.min(capacity, rows + 1));
  }

  private void grow(int needed) {
    if (needed > lines.length) {
      int room = Math.min(capacity, Math.max(needed, 8 * rows));
      lines = Arrays.copyOf(lines, room);
      Arrays.setAll(numbers, column -> Arrays.copyOf(numbers[column], room));
      Arrays.setAll(codes, column -> Arrays.copyOf(codes[column], room));
    }
  }

  /** Returns the rows so far, and starts again. */
  public Chunk build(Origin origin) {
    int count = numbers.length;
    double[][] builtNumbers = new double[count][];
    int[][] builtCodes = new int[count][];
    String[][] words = new String[count][];
    for (int column = 0; column < count; column++) {
      builtNumbers[column] = Arrays.copyOf(numbers[column], rows);
      words[column] = dictionaries.get(column).keySet().toArray(String[]::new);
      builtCodes[column] = Arrays.copyOf(codes[column], words[column].length == 0 ? 0 : rows);
      dictionaries.get(column).clear();
    }
    Chunk chunk =
        new Chunk(
            rows,
            builtNumbers,
            builtCodes,
            words,
            notations.clone(),
            conventions.legacy(),
            origin,
            Arrays.copyOf(lines, lines[0] < 0 ? 0 : rows),
            new int[0]);
    Arrays.setAll(notations, column -> new Notation());
    rows = 0;
    row = 0;
    return chunk;
  }

  /** One spelling for line breaks and accents, whichever system saved the text. */
  static String normalise(String word) {
    return Normalizer.normalize(
        word.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
  }

  private int code(int column, String word) {
    Map<String, Integer> dictionary = dictionaries.get(column);
    Integer known = dictionary.putIfAbsent(word, dictionary.size());
    return known == null ? dictionary.size() - 1 : known;
  }
}
