package io.puck.stan.runtime;

/**
 * The ODE steps that one evaluation may take during a search. A line search or a first trajectory
 * overshoots into places where an equation is so stiff that one point costs more than the whole
 * fit.
 */
final class StepBudget {
  private static final long LEAST = 2000;
  private static final long TIMES_THE_BEST = 30;

  private boolean searching;
  private double best;
  private long limit = Long.MAX_VALUE;
  private long taken;

  /** Begins or ends a search, whose first point has no limit. */
  void setSearching(boolean searching) {
    this.searching = searching;
    best = Double.NEGATIVE_INFINITY;
    limit = Long.MAX_VALUE;
  }

  void beginEvaluation() {
    taken = 0;
  }

  void takeStep() {
    if (++taken > limit) {
      throw StanError.rejection("the ODE is far stiffer here than where the search has been.");
    }
  }

  /** The limit follows the highest point yet, so a climb can reach any mode by degrees. */
  void endEvaluation(double logDensity) {
    if (searching && logDensity > best) {
      best = logDensity;
      limit = Math.max(LEAST, TIMES_THE_BEST * taken);
    }
  }
}
