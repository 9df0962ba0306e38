package io.puck.table;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Collects cells into chunks. Every cell of a row must be set before the row is ended. */
public final class ChunkBuilder {
  /** About 2 MB of numbers. */
  private static final int CELLS = 1 << 18;

  private final int capacity;
  private final boolean[] asText;
  private final double[][] numbers;
  private final int[][] codes;
  private final List<Map<String, Integer>> dictionaries = new ArrayList<>();
  private final int[] lines;
  private int rows;

  public ChunkBuilder(List<String> columns, Set<String> asText) {
    int count = columns.size();
    this.capacity = Math.max(CELLS / Math.max(count, 8), 64);
    this.asText = new boolean[count];
    this.numbers = new double[count][capacity];
    this.codes = new int[count][capacity];
    this.lines = new int[capacity];
    for (int column = 0; column < count; column++) {
      this.asText[column] = asText.contains(columns.get(column));
      dictionaries.add(new LinkedHashMap<>());
    }
  }

  public int rows() {
    return rows;
  }

  public boolean isFull() {
    return rows == capacity;
  }

  /** Sets a cell of a column that is not read as text; NaN means missing. */
  public void number(int column, double value) {
    numbers[column][rows] = value;
    codes[column][rows] = -1;
  }

  public void text(int column, String text) {
    text(column, text.toCharArray(), 0, text.length());
  }

  /** Sets a cell from its text, which may be a number, a word or a missing value. */
  public void text(int column, char[] text, int from, int to) {
    while (from < to && Cells.isSpace(text[from])) {
      from++;
    }
    while (from < to && Cells.isSpace(text[to - 1])) {
      to--;
    }
    double value = Cells.decimal(text, from, to);
    int code = -1;
    if (asText[column] || Double.isNaN(value)) {
      String word = normalise(new String(text, from, to - from));
      value = Double.isNaN(value) ? Cells.infinity(word) : value;
      if (!Cells.isMissing(word) && (asText[column] || Double.isNaN(value))) {
        code = code(column, word);
      }
    }
    numbers[column][rows] = value;
    codes[column][rows] = code;
  }

  /**
   * Ends a row that has {@code line} lines before it in this chunk, or -1 if there are no lines.
   */
  public void endRow(int line) {
    lines[rows++] = line;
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
            origin,
            Arrays.copyOf(lines, lines[0] < 0 ? 0 : rows),
            new int[0]);
    rows = 0;
    return chunk;
  }

  /** One spelling for line breaks and accents, whichever system saved the text. */
  private static String normalise(String word) {
    return Normalizer.normalize(
        word.replace("\r\n", "\n").replace('\r', '\n'), Normalizer.Form.NFC);
  }

  private int code(int column, String word) {
    Map<String, Integer> dictionary = dictionaries.get(column);
    Integer known = dictionary.putIfAbsent(word, dictionary.size());
    return known == null ? dictionary.size() - 1 : known;
  }
}
