package io.puck.regression.likelihood;

import java.io.Serializable;

/**
 * Which further columns a response has, and where they are. They hold responses as they are stored.
 * An {@link Interval} takes two, which are NaN in a row that has none.
 */
public record Additions(boolean hasErrors, boolean censored, boolean truncated)
    implements Serializable {
  /** The column of any standard errors. */
  public static final int ERRORS = 0;

  public int censoring() {
    return hasErrors ? 1 : 0;
  }

  public int truncation() {
    return censoring() + (censored ? 2 : 0);
  }

  public int columns() {
    return truncation() + (truncated ? 2 : 0);
  }

  public boolean isCensored(double[][] columns, int row) {
    return censored
        && !(Double.isNaN(columns[censoring()][row])
            && Double.isNaN(columns[censoring() + 1][row]));
  }
}
