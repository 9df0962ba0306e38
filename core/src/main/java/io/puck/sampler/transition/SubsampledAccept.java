package io.puck.sampler.transition;

import io.puck.math.Elementary;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Remainders;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Makes a transition that is reversible for an approximation exact for the posterior, by a second
 * accept step that reads a few rows (Prado, Nemeth and Sherlock, 2024).
 *
 * <p>Let row i's remainder change by D, of size at most B. The times that the row is kept are
 * Poisson, of rate B - D / 2 on the way out and B + D / 2 on the way back. Those rates differ by D,
 * so the ratio of the two ways' chances of what was kept restores the balance.
 */
public final class SubsampledAccept implements Transition {
  /** Rows are drawn at this multiple of B, which neither rate exceeds. */
  private static final double OVERDRAW = 1.5;

  /** A drawn row costs about as much as this many in a pass. */
  public static final int ROW_COST = 50;

  /** Even in few data, drawing this many rows is quick. */
  private static final int TRIFLING_ROWS = 4096;

  private final Transition proposal;
  private final Remainders remainders;
  private final WhitenedSpace space;
  private final Cursor cursor;
  private final boolean forTuning;
  private final PhasePoint start;
  private final double[] changes = new double[Kernel.ROWS];

  /** The place of a chain's next row in the endless run of pages. Part of the chain's state. */
  public static final class Cursor {
    public long place;
  }

  /**
   * @param forTuning whether the outcome keeps the proposal's own acceptance, which is all that a
   *     step size can change
   */
  public SubsampledAccept(
      Transition proposal,
      Remainders remainders,
      WhitenedSpace space,
      Cursor cursor,
      boolean forTuning) {
    this.proposal = proposal;
    this.remainders = remainders;
    this.space = space;
    this.cursor = cursor;
    this.forTuning = forTuning;
    this.start = new PhasePoint(space.centre.length);
  }

  /** At least the mean number of rows for a step between two draws of a standard normal. */
  public static double typicalRows(double rate, int dimension) {
    return OVERDRAW * rate * (1 + 2 * Math.pow(dimension * (dimension + 2.0), 0.75));
  }

  @Override
  public void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome) {
    start.copyFrom(point);
    proposal.apply(point, stepSize, random, outcome);
    if (!outcome.moved) {
      return;
    }
    double chance =
        Math.min(1, Math.exp(logRatio(start.modelPosition, point.modelPosition, random)));
    outcome.moved = random.uniform() < chance;
    if (!forTuning) {
      outcome.acceptance *= Double.isNaN(chance) ? 0 : chance;
    }
    if (!outcome.moved) {
      Vectors.copy(point.momentum, start.momentum);
      point.copyFrom(start);
    }
  }

  /** The choice of a full pass is the same both ways, as it must be. */
  private double logRatio(double[] from, double[] to, RandomStream random) {
    double bound = 1 + (remainders.size(from) + remainders.size(to));
    double expected = OVERDRAW * remainders.rate() * bound;
    if (!(expected <= Math.max(TRIFLING_ROWS, remainders.rows() / ROW_COST))) {
      space.passes += 2 / remainders.cost();
      return remainders.change(from, to);
    }
    int count = random.poisson(expected);
    space.passes += count / remainders.cost() / remainders.rows();
    double logRatio = 0;
    for (int k = 0; k < count; k++) {
      int row = (int) (cursor.place % Kernel.ROWS);
      if (k == 0 || row == 0) {
        remainders.changes(cursor.place / Kernel.ROWS, from, to, changes);
      }
      cursor.place++;
      double change = changes[row];
      if (!(Math.abs(change) <= bound)) {
        throw new Remainders.BrokenBound();
      }
      if (random.uniform() * OVERDRAW * bound < bound - change / 2) {
        logRatio += Elementary.log1p(change / (bound - change / 2));
      }
    }
    return logRatio;
  }
}
