package io.puck.model;

import java.util.List;

/** The complete rows of a {@link Model}'s columns. Chains share the arrays: do not change them. */
public interface Data {
  /** The number of rows. */
  int rows();

  /** A numeric column; a logical one is 0 and 1. */
  double[] numbers(String column);

  /** A text column, as positions in {@link #levels}. */
  int[] codes(String column);

  /** The distinct values of a text column, sorted. */
  List<String> levels(String column);
}
