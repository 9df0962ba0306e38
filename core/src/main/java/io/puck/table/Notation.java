package io.puck.table;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** How one chunk's cells of a column were written, which their values no longer show. */
public final class Notation implements Serializable {
  private static final long serialVersionUID = 1;

  /** The unit of typed dates or timestamps; 0 for plain numbers. */
  int secondsEach;

  /** The marks that were taken for missing values. */
  String[] marks = {};

  /** A whole number with a leading zero, as a code may have. */
  @Nullable String padded;

  void mark(String word) {
    for (String mark : marks) {
      if (mark.equals(word)) {
        return;
      }
    }
    if (!word.isEmpty()) {
      marks = Arrays.copyOf(marks, marks.length + 1);
      marks[marks.length - 1] = word;
    }
  }

  /** Notes the text of a number. */
  void numeral(char[] text, int from, int to) {
    if (text[from] == '0' && to - from > 1 && padded == null && Character.isDigit(text[from + 1])) {
      padded = new String(text, from, to - from);
    }
  }
}
