package io.puck.model.density;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Suggests what a mistyped name was meant to be. */
public final class Spelling {
  private static final int MOST_LISTED = 12;
  private static final int LONGEST_COMPARED = 200;

  private Spelling() {}

  /** A sentence with the nearest known name, or with the known names if none is near. */
  public static String suggest(String name, Collection<String> known) {
    return nearest(name, known, Math.max(2, name.length() / 2))
        .orElseGet(() -> "The choices are: " + list(known) + ".");
  }

  /** A question with the nearest known name, if that is within some edits. */
  public static Optional<String> nearest(String name, Collection<String> known, int edits) {
    return known.stream()
        .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
        .filter(nearest -> distance(name, nearest) <= edits)
        .map(nearest -> "Did you mean '" + nearest + "'?");
  }

  /** The names joined by commas, cut short if there are many. */
  public static String list(Collection<String> names) {
    String first = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return names.size() > MOST_LISTED
        ? first + " and " + (names.size() - MOST_LISTED) + " more"
        : first;
  }

  /** Levenshtein's distance, ignoring case. */
  private static int distance(String a, String b) {
    int columns = Math.min(b.length(), LONGEST_COMPARED);
    int[] row = IntStream.rangeClosed(0, columns).toArray();
    for (int i = 0; i < Math.min(a.length(), LONGEST_COMPARED); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < columns; j++) {
        int replace = diagonal + (a.regionMatches(true, i, b, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replace, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[columns];
  }
}
