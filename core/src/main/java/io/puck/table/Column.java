package io.puck.table;

import java.io.Serializable;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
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
    LOGICAL,
    TEXT;

    boolean admits(String word) {
      return this == TEXT
          || (this == LOGICAL ? Cells.isLogical(word) : !Double.isNaN(Cells.number(word)));
    }

    /** The level that a word stands for: 1.0 and 1 are one level, as are true and TRUE. */
    String label(String word) {
      return switch (this) {
        case NUMERIC -> {
          double value = Cells.number(word);
          yield Double.isFinite(value) && value != 0
              ? Cells.show(new BigDecimal(word))
              : Cells.show(value);
        }
        case LOGICAL -> Cells.isTrue(word) ? "TRUE" : "FALSE";
        case TEXT -> word;
      };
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
    return type != Type.NUMERIC || !levels.isEmpty();
  }

  /** The level that each of some complete rows has, whether or not it is one of {@link #levels}. */
  public String[] labels(Chunk chunk, int[] rows) {
    String[] known =
        Arrays.stream(chunk.words[index])
            .map(word -> type.admits(word) ? type.label(word) : word)
            .toArray(String[]::new);
    return Arrays.stream(rows)
        .mapToObj(
            row ->
                chunk.code(index, row) < 0
                    ? Cells.show(chunk.numbers[index][row])
                    : known[chunk.code(index, row)])
        .toArray(String[]::new);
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
    Set<String> known = new HashSet<>(levels);
    String[] words = chunk.words[index];
    BitSet strange = new BitSet();
    for (int code = 0; code < words.length; code++) {
      strange.set(
          code,
          !type.admits(words[code]) || (hasLevels() && !known.contains(type.label(words[code]))));
    }
    return row -> chunk.code(index, row) >= 0 && strange.get(chunk.code(index, row));
  }

  /** The value in each row, NaN where missing. The caller must not change the array. */
  public double[] numbers(Chunk chunk) {
    if (type == Type.NUMERIC) {
      return chunk.numbers[index];
    }
    double[] values =
        Arrays.stream(chunk.words[index]).mapToDouble(word -> Cells.isTrue(word) ? 1 : 0).toArray();
    double[] numbers = new double[chunk.rows];
    Arrays.setAll(
        numbers, row -> chunk.code(index, row) < 0 ? Double.NaN : values[chunk.code(index, row)]);
    return numbers;
  }

  /** The position in {@link #levels} of each row; -1 only in rows that are not complete. */
  public int[] codes(Chunk chunk) {
    Map<String, Integer> positions = new HashMap<>();
    levels.forEach(level -> positions.put(level, positions.size()));
    int[] recode =
        Arrays.stream(chunk.words[index])
            .mapToInt(word -> positions.getOrDefault(type.label(word), -1))
            .toArray();
    int[] codes = new int[chunk.rows];
    Arrays.setAll(codes, row -> chunk.code(index, row) < 0 ? -1 : recode[chunk.code(index, row)]);
    return codes;
  }
}
