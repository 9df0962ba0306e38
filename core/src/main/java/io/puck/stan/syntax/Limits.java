package io.puck.stan.syntax;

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
}
