package io.puck.stan.generate;

import java.util.List;

/**
 * Generated Java, structured enough to be cut into methods anywhere.
 *
 * <p>Nothing is declared here. A name gives its type and its life: d, i, b or t, for a double, int,
 * boolean or tensor, then a number; with an f in front if it must last between evaluations.
 */
sealed interface Code {
  /** One statement. */
  record Line(String text) implements Code {}

  /**
   * Statements under a header such as {@code if (b1)}, which may be empty.
   *
   * @param label what a jump out of it names, or 0
   * @param tight whether it is one expression's, and so should stay in one method if it can
   */
  record Nest(String header, List<Code> body, List<Code> otherwise, int label, boolean tight)
      implements Code {}

  /** Leaves the nest with this label. */
  record Jump(int label) implements Code {}
}
