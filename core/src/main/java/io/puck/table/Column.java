package io.puck.table;

import java.io.Serializable;
import java.text.Normalizer;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A column whose type and levels are settled for the whole table, and so can be read from a chunk.
 *
 * @param levels sorted; empty for a numeric column that is not also used as a factor
 */
public record Column(String name, int index, Type type, List<String> levels)
    implements Serializable {
  public static final int MAX_LEVELS = 1000;

  private static final Pattern MARKS = Pattern.compile("\\p{M}");

  /** What a column holds. */
  public enum Type {
    NUMERIC,

    /** As numbers, days since the start of 1970. */
    DATE,

    /** As numbers, seconds since the start of 1970 in UTC. */
    TIMESTAMP,
    LOGICAL,
    TEXT;

    /** Whether a formula gives it a slope, unless it is in {@code factor()}. */
    public boolean isNumeric() {
      return this != LOGICAL && this != TEXT;
    }

    private double value(String word) {
      return switch (this) {
        case NUMERIC -> Cells.number(word);
        case DATE -> Dates.seconds(word) / Dates.SECONDS_PER_DAY;
        case TIMESTAMP -> Dates.seconds(word);
        case LOGICAL -> Cells.isTrue(word) ? 1 : Cells.isLogical(word) ? 0 : Double.NaN;
        case TEXT -> 0;
      };
    }

    /** The level that a word stands for, which is its text, but that true and T are TRUE. */
    String label(String word, boolean byValue) {
      if (this == LOGICAL && Cells.isLogical(word)) {
        return Cells.isTrue(word) ? "TRUE" : "FALSE";
      }
      return this == NUMERIC && byValue ? Cells.canonical(word) : word;
    }

    /**
     * Text sorts as R does in an English locale: by letter first, and only then by accent and case.
     */
    Comparator<String> order() {
      return this == NUMERIC
          ? Comparator.comparingDouble(Cells::number).thenComparing(Comparator.naturalOrder())
          : Comparator.comparing(Type::letters)
              .thenComparing((String word) -> word.toLowerCase(Locale.ROOT))
              .thenComparing(Comparator.reverseOrder());
    }

    private static String letters(String word) {
      return MARKS
          .matcher(Normalizer.normalize(word, Normalizer.Form.NFD))
          .replaceAll("")
          .toLowerCase(Locale.ROOT);
    }
  }

  public boolean hasLevels() {
    return !type.isNumeric() || !levels.isEmpty();
  }

  /** Whether two words are one value, as true and T are, or in a numeric column 1 and 1.0. */
  public boolean isSame(String word, String other) {
    return type.label(word, true).equals(type.label(other, true));
  }

  /** The level that each of some complete rows has, whether or not it is one of {@link #levels}. */
  public String[] labels(Chunk chunk, int[] rows) {
    String[] known = wordLabels(chunk);
    return Arrays.stream(rows)
        .mapToObj(
            row -> chunk.code(index, row) < 0 ? show(chunk, row) : known[chunk.code(index, row)])
        .toArray(String[]::new);
  }

  private String[] wordLabels(Chunk chunk) {
    return Arrays.stream(chunk.words[index])
        .map(word -> type.label(word, chunk.byValue))
        .toArray(String[]::new);
  }

  /** A cell that was kept only as a number. */
  private String show(Chunk chunk, int row) {
    double value = chunk.numbers[index][row];
    int unit = chunk.notations[index].secondsEach;
    if (unit == 0 || !Double.isFinite(value)) {
      return Cells.show(value);
    }
    double seconds = Math.floor(value);
    return CellText.of(
        unit == Dates.SECONDS_PER_DAY
            ? LocalDate.ofEpochDay((long) value)
            : LocalDateTime.ofEpochSecond((long) seconds, 0, ZoneOffset.UTC)
                .plus(Math.round(1e6 * (value - seconds)), ChronoUnit.MICROS));
  }

  /** A function of each row's text; NaN where it is missing. */
  public double[] parse(Chunk chunk, ToDoubleFunction<String> parser) {
    double[] known = Arrays.stream(chunk.words[index]).mapToDouble(parser).toArray();
    double[] values = new double[chunk.rows];
    Arrays.setAll(
        values,
        row ->
            chunk.code(index, row) >= 0
                ? known[chunk.code(index, row)]
                : chunk.isMissing(index, row)
                    ? Double.NaN
                    : parser.applyAsDouble(show(chunk, row)));
    return values;
  }

  /** The place of each distinct label in sorted order. */
  public Map<String, Integer> ranks(Stream<String> labels) {
    Map<String, Integer> ranks = new HashMap<>();
    labels.distinct().sorted(type.order()).forEachOrdered(label -> ranks.put(label, ranks.size()));
    return ranks;
  }

  /**
   * For each row of other data than this column was settled on, whether it holds what those did
   * not.
   */
  public IntPredicate misfits(Chunk chunk) {
    if (hasLevels()) {
      int[] codes = codes(chunk);
      return row -> codes[row] < 0;
    }
    double[] numbers = numbers(chunk);
    return row -> Double.isNaN(numbers[row]);
  }

  /**
   * The value in each row; NaN where it is missing or of another type. The caller must not change
   * the array.
   */
  public double[] numbers(Chunk chunk) {
    double[] own = chunk.numbers[index];
    int unit = chunk.notations[index].secondsEach;
    int wanted = type == Type.DATE ? Dates.SECONDS_PER_DAY : type == Type.TIMESTAMP ? 1 : 0;
    if (unit == wanted && type.isNumeric()) {
      return own;
    }
    return unit > 0 && wanted > 0
        ? Arrays.stream(own).map(value -> value * unit / wanted).toArray()
        : parse(chunk, type::value);
  }

  /** The position in {@link #levels} of each row; negative if it is missing or has none of them. */
  public int[] codes(Chunk chunk) {
    Levels known = new Levels(levels);
    int[] recode = Arrays.stream(wordLabels(chunk)).mapToInt(known::find).toArray();
    int[] codes = new int[chunk.rows];
    Arrays.setAll(codes, row -> chunk.code(index, row) < 0 ? -1 : recode[chunk.code(index, row)]);
    return codes;
  }
}
