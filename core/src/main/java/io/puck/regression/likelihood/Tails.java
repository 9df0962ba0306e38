package io.puck.regression.likelihood;

/** A likelihood that has a distribution function, and so can be censored and truncated. */
public interface Tails extends Likelihood {
  /**
   * The log of the mass above a finite y if {@code upper}, and otherwise at or below it. It fills
   * the slopes.
   */
  double logTail(double y, boolean upper, RowPoint at);

  /** The mean within an interval; NaN if it has no closed form. */
  default double truncatedMean(Interval interval) {
    return Double.NaN;
  }
}
