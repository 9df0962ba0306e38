package io.puck.spark.offer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What a build offers to programs, as lines of {@code subject: fact}. The facts are cut so that a
 * compatible change only adds lines. The exception is a fact that starts with {@code requires}: it
 * binds the program, so it may go, and may come only with a new subject.
 */
final class Offer {
  private static final String REQUIRES = ": requires ";

  private final SortedSet<String> lines = new TreeSet<>();
  private final Set<String> implied = new TreeSet<>();

  void add(String subject, String fact) {
    lines.add(subject + ": " + fact);
  }

  /** Adds something that a program must implement or give. */
  void require(String subject, String duty) {
    lines.add(subject + REQUIRES + duty);
  }

  /** Notes a narrower fact that follows from one that was added, and needs no line of its own. */
  void imply(String subject, String fact) {
    implied.add(subject + ": " + fact);
  }

  List<String> lines() {
    return List.copyOf(lines);
  }

  /** The ways in which a program written for the lines of a release could now fail. */
  List<String> breaks(Collection<String> released) {
    List<String> breaks = new ArrayList<>();
    for (String line : released) {
      if (!line.contains(REQUIRES) && !lines.contains(line) && !implied.contains(line)) {
        breaks.add("Removed or changed: " + line);
      }
    }
    Set<String> subjects = released.stream().map(Offer::subject).collect(Collectors.toSet());
    for (String line : lines) {
      if (line.contains(REQUIRES) && subjects.contains(subject(line)) && !released.contains(line)) {
        breaks.add("Newly required: " + line);
      }
    }
    return breaks;
  }

  private static String subject(String line) {
    return line.substring(0, line.indexOf(": "));
  }
}
