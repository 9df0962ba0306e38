package io.puck.sampler.transition;

import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.sampler.metric.PhasePoint;

/** What NUTS needs to know of a run of consecutive states, in the order that they were reached. */
final class Subtree {
  PhasePoint selected;
  double logWeight;

  private double[] firstMomentum;
  private double[] lastMomentum;
  private final double[] momentumSum;
  private int states;

  Subtree(int dimension) {
    selected = new PhasePoint(dimension);
    firstMomentum = new double[dimension];
    lastMomentum = new double[dimension];
    momentumSum = new double[dimension];
  }

  void reset(PhasePoint only, double onlyLogWeight) {
    selected.copyFrom(only);
    logWeight = onlyLogWeight;
    states = 1;
    Vectors.copy(only.momentum, firstMomentum);
    Vectors.copy(only.momentum, lastMomentum);
    Vectors.copy(only.momentum, momentumSum);
  }

  /** Takes the selected state of a span that is done with. */
  void select(Subtree other) {
    PhasePoint own = selected;
    selected = other.selected;
    other.selected = own;
  }

  /** Swaps the ends, to grow in the other direction. */
  void reverse() {
    double[] first = firstMomentum;
    firstMomentum = lastMomentum;
    lastMomentum = first;
  }

  /**
   * Appends a span, and says whether the whole is free of U-turns. Each half is checked with the
   * adjacent state of the other too, or a turn that falls between them would be missed.
   */
  boolean append(Subtree next) {
    boolean straight =
        advances(momentumSum, next.momentumSum, firstMomentum, next.lastMomentum)
            && (next.states == 1
                || advances(momentumSum, next.firstMomentum, firstMomentum, next.firstMomentum))
            && (states == 1
                || advances(lastMomentum, next.momentumSum, lastMomentum, next.lastMomentum));
    states += next.states;
    logWeight = Special.logSumExp(logWeight, next.logWeight);
    Vectors.addScaled(momentumSum, 1, next.momentumSum);
    Vectors.copy(next.lastMomentum, lastMomentum);
    return straight;
  }

  /** Whether both ends' momenta point along the total momentum {@code a + b}. */
  private static boolean advances(double[] a, double[] b, double[] start, double[] end) {
    double alongStart = 0;
    double alongEnd = 0;
    for (int i = 0; i < a.length; i++) {
      alongStart += (a[i] + b[i]) * start[i];
      alongEnd += (a[i] + b[i]) * end[i];
    }
    return alongStart > 0 && alongEnd > 0;
  }
}
