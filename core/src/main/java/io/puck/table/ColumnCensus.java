package io.puck.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one chunk holds in one column.
 *
 * @param firstWord the first cell that is not a number, with its text as the message
 * @param words distinct words, up to one more than a factor may have
 * @param usedWords the same, among the complete rows
 * @param whole whether all its numbers are
 */
record ColumnCensus(
    int missing,
    int numbers,
    @Nullable Fault firstWord,
    Set<String> words,
    Set<String> usedWords,
    boolean whole,
    Notation notation,
    Totals.Sum sum,
    Extent extent)
    implements Serializable {

  static ColumnCensus of(Chunk chunk, int column, int[] completeRows) {
    int missing = 0;
    int numbers = chunk.rows;
    boolean whole = true;
    Fault firstWord = null;
    String[] dictionary = chunk.words[column];
    double[] values = chunk.numbers[column];
    for (int row = 0; row < values.length; row++) {
      if (Double.isNaN(values[row])) {
        numbers--;
        if (chunk.code(column, row) < 0) {
          missing++;
        } else if (firstWord == null) {
          firstWord = chunk.fault(row, dictionary[chunk.code(column, row)]);
        }
      }
    }
    for (int row = 0; whole && row < values.length; row++) {
      whole = Double.isNaN(values[row]) || values[row] == Math.rint(values[row]);
    }

    BitSet used = new BitSet();
    for (int i = 0; dictionary.length > 0 && i < completeRows.length; i++) {
      int code = chunk.code(column, completeRows[i]);
      if (code >= 0) {
        used.set(code);
      }
    }
    return new ColumnCensus(
        missing,
        numbers,
        firstWord,
        capped(Arrays.stream(dictionary)),
        capped(used.stream().mapToObj(code -> dictionary[code])),
        whole,
        chunk.notations[column],
        Totals.Sum.of(chunk, column, completeRows),
        Extent.of(chunk, column, completeRows));
  }

  static Set<String> capped(Stream<String> words) {
    return words
        .distinct()
        .limit(Column.MAX_LEVELS + 1)
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }
}
