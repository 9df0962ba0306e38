package io.puck.stan.generate;

import io.puck.stan.syntax.Place;

/**
 * Counts the Java as it is written. A short program can stand for a great deal of it, so the count
 * must stop the writing and not wait for its end.
 */
final class CodeSize {
  private static final int MOST_WORDS = 1_000_000;

  private Place place;
  private int words;

  CodeSize(Place start) {
    this.place = start;
  }

  /** Notes the statement that is being written. */
  void at(Place statement) {
    place = statement;
  }

  Place place() {
    return place;
  }

  void add(String java) {
    words += Outliner.words(java);
    if (words > MOST_WORDS) {
      throw JavaClass.tooLarge(place);
    }
  }
}
