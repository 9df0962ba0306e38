package io.puck.spark.score;

import java.io.Serializable;

/** What is worked out over the rows of each cell. */
public sealed interface Aggregate extends Serializable {
  /** The weighted average of the predictions. */
  record Average() implements Aggregate {}

  /** Their weighted sum. */
  record Total() implements Aggregate {}

  /**
   * The average with a column set to {@code to} in every row, less that with it set to {@code
   * from}.
   */
  record Lift(String column, String from, String to) implements Aggregate {}
}
