package io.puck.table;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds the level that a label stands for: by its text, and failing that by its number. */
public final class Levels {
  public static final int NEW = -1;

  /** The label is no level's text, and equals several as a number. */
  public static final int AMBIGUOUS = -2;

  private final Map<String, Integer> byText = new HashMap<>();
  private final Map<String, Integer> byNumber = new HashMap<>();

  public Levels(List<String> levels) {
    levels.forEach(level -> byText.put(level, byText.size()));
  }

  /** A position in the levels, or one of the two constants. */
  public synchronized int find(String label) {
    Integer exact = byText.get(label);
    if (exact != null) {
      return exact;
    }
    if (byNumber.isEmpty()) {
      byText.forEach(
          (level, at) -> byNumber.merge(Cells.canonical(level), at, (a, b) -> AMBIGUOUS));
    }
    return byNumber.getOrDefault(Cells.canonical(label), NEW);
  }

  /** A warning about the first two of a column's levels that are equal as numbers. */
  public static Optional<String> twins(String column, Collection<String> levels) {
    Map<String, String> seen = new HashMap<>();
    for (String level : levels) {
      String twin = seen.putIfAbsent(Cells.canonical(level), level);
      if (twin != null && !twin.equals(level)) {
        return Optional.of(
            "Column '"
                + column
                + "' has levels "
                + Cells.quote(twin)
                + " and "
                + Cells.quote(level)
                + ", which are equal as numbers and are kept apart. If they are one level, spell"
                + " them alike.");
      }
    }
    return Optional.empty();
  }
}
