package io.puck.spark.job;

import org.jspecify.annotations.Nullable;

/** Where a fit's results and messages go. With no folder, the results stay in memory. */
public record Output(@Nullable String folder, boolean overwrite, boolean quiet) {
  public static final Output DEFAULT = new Output(null, false, false);

  /** Prints a line to standard error, unless quiet. */
  void say(String line) {
    if (!quiet) {
      System.err.println(line);
    }
  }
}
