package io.puck.stan.syntax;

import java.util.List;

/** How large a program may be. */
public final class Limits {
  /** Characters, over a program and every file that it includes. */
  public static final int SIZE = 1 << 20;

  /** Brackets, blocks and branches inside one another. */
  public static final int NESTING = 200;

  /** Operators in one expression. */
  public static final int CHAIN = 2000;

  public static final int INCLUDE_DEPTH = 16;
  public static final int ARRAY_DIMENSIONS = 16;
  public static final int ARGUMENTS = 100;

  /** Functions that share a name. */
  public static final int OVERLOADS = 200;

  /** Lexemes of sizes and bounds that are used again, by the later names of a declaration. */
  public static final int REPEATED = 200_000;

  /** Characters in a name or a number. */
  public static final int WORD = 250;

  private Limits() {}

  /**
   * Refuses a type with more leaves than a function could take, or with a leaf of too many
   * dimensions.
   */
  public static void requireSmall(Type type, Place place) {
    List<Type> leaves = type.leaves();
    if (leaves.size() > ARGUMENTS) {
      throw place.error("a tuple has at most " + ARGUMENTS + " parts.");
    }
    if (leaves.stream().anyMatch(leaf -> leaf.arrays() > ARRAY_DIMENSIONS)) {
      throw place.error("an array has at most " + ARRAY_DIMENSIONS + " dimensions.");
    }
  }
}
