package io.puck.table;

import io.puck.math.PackedDoubles;
import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;

/** Consecutive rows of the columns in use, as they were read. */
public final class Chunk implements Serializable {
  private static final long serialVersionUID = 1;

  final int rows;

  /** For each column, its numbers; NaN where a cell is missing or is not a number. */
  final double[][] numbers;

  /** For each column, positions in {@link #words} or -1; empty if the column has no words. */
  final int[][] codes;

  final String[][] words;
  final Notation[] notations;

  /** Whether numbers of equal value are one level, under {@link Conventions#legacy}. */
  final boolean byValue;

  final Origin origin;

  private final long hash;
  private final long order;

  /** For each row of a text file, the lines before it in this chunk; otherwise empty. */
  final int[] lines;

  /** For an excerpt, each row's place in the chunk that it is from; otherwise empty. */
  private final int[] places;

  Chunk(
      int rows,
      double[][] numbers,
      int[][] codes,
      String[][] words,
      Notation[] notations,
      boolean byValue,
      Origin origin,
      int[] lines,
      int[] places) {
    this.places = places;
    this.rows = rows;
    this.numbers = numbers;
    this.codes = codes;
    this.words = words;
    this.origin = origin;
    this.lines = lines;
    this.notations = notations;
    this.byValue = byValue;
    Digest digest = Digest.of(rows, numbers, codes, words);
    this.hash = digest.hash();
    this.order = digest.order();
  }

  /** Another's rows, with these arrays for their numbers. */
  private Chunk(Chunk other, double[][] numbers) {
    this.places = other.places;
    this.rows = other.rows;
    this.numbers = numbers;
    this.codes = other.codes;
    this.words = other.words;
    this.origin = other.origin;
    this.lines = other.lines;
    this.notations = other.notations;
    this.byValue = other.byValue;
    this.hash = other.hash;
    this.order = other.order;
  }

  private Object writeReplace() {
    return numbers.length == 0
        ? this
        : new Packed(
            new Chunk(this, new double[0][]),
            Arrays.stream(numbers).map(PackedDoubles::pack).toArray(byte[][]::new));
  }

  private record Packed(Chunk rest, byte[][] numbers) implements Serializable {
    private Object readResolve() {
      return new Chunk(
          rest, Arrays.stream(numbers).map(PackedDoubles::unpack).toArray(double[][]::new));
    }
  }

  public Digest digest() {
    return new Digest(rows, hash, order);
  }

  public int rows() {
    return rows;
  }

  public Origin origin() {
    return origin;
  }

  /** A fault at one of these rows. */
  public Fault fault(int row, String message) {
    return new Fault(
        places.length == 0 ? row : places[row], lines.length == 0 ? -1 : lines[row], message);
  }

  int code(int column, int row) {
    return codes[column].length == 0 ? -1 : codes[column][row];
  }

  public boolean isMissing(int column, int row) {
    return Double.isNaN(numbers[column][row]) && code(column, row) < 0;
  }

  /** The rows with no missing cell. */
  public int[] completeRows() {
    boolean[] incomplete = new boolean[rows];
    for (int column = 0; column < numbers.length; column++) {
      double[] values = numbers[column];
      for (int row = 0; row < rows; row++) {
        if (Double.isNaN(values[row]) && code(column, row) < 0) {
          incomplete[row] = true;
        }
      }
    }
    int[] complete = new int[rows];
    int count = 0;
    for (int row = 0; row < rows; row++) {
      complete[count] = row;
      count += incomplete[row] ? 0 : 1;
    }
    return count == rows ? complete : Arrays.copyOf(complete, count);
  }

  /** Some rows, in their order. A fault in them is at its place in this chunk. */
  public Chunk select(int[] chosen) {
    return excerpt(chosen, numbers.length, origin);
  }

  /**
   * Other columns for the same rows.
   *
   * @param columns each is the position of one of these, or -1 for one that holds {@code constant}
   * @param constant has one row of one column
   */
  public Chunk project(int[] columns, Chunk constant) {
    double[][] ownNumbers = new double[columns.length][];
    int[][] ownCodes = new int[columns.length][];
    String[][] ownWords = new String[columns.length][];
    Notation[] ownNotations = new Notation[columns.length];
    for (int j = 0; j < columns.length; j++) {
      Chunk from = columns[j] < 0 ? constant : this;
      int column = Math.max(0, columns[j]);
      ownNumbers[j] = from.numbers[column];
      ownCodes[j] = from.codes[column];
      ownWords[j] = from.words[column];
      ownNotations[j] = from.notations[column];
      if (columns[j] < 0) {
        ownNumbers[j] = new double[rows];
        Arrays.fill(ownNumbers[j], from.numbers[0][0]);
        ownCodes[j] = new int[ownWords[j].length == 0 ? 0 : rows];
      }
    }
    return new Chunk(
        rows, ownNumbers, ownCodes, ownWords, ownNotations, byValue, origin, lines, places);
  }

  /** Some rows of the first columns, with only the words that those rows have. */
  Chunk excerpt(int[] chosen, int columns, Origin from) {
    double[][] ownNumbers = new double[columns][];
    int[][] ownCodes = new int[columns][];
    String[][] ownWords = new String[columns][];
    for (int j = 0; j < columns; j++) {
      int column = j;
      Map<Integer, Integer> recode = new LinkedHashMap<>();
      int[] recoded =
          Arrays.stream(chosen)
              .map(row -> code(column, row))
              .map(code -> code < 0 ? -1 : recode.computeIfAbsent(code, old -> recode.size()))
              .toArray();
      ownNumbers[j] = Slice.select(numbers[j], chosen);
      ownCodes[j] = recode.isEmpty() ? new int[0] : recoded;
      ownWords[j] =
          recode.keySet().stream().map(code -> words[column][code]).toArray(String[]::new);
    }
    return new Chunk(
        chosen.length,
        ownNumbers,
        ownCodes,
        ownWords,
        Arrays.copyOf(notations, columns),
        byValue,
        from,
        lines.length == 0 ? lines : Slice.select(lines, chosen),
        places.length == 0 ? chosen : Slice.select(places, chosen));
  }
}
