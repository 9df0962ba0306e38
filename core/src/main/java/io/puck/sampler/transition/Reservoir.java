package io.puck.sampler.transition;

import io.puck.math.Elementary;
import io.puck.math.RandomStream;
import io.puck.sampler.metric.PhasePoint;

/** Keeps one of the states that it is offered, each with a chance in proportion to its weight. */
final class Reservoir {
  final PhasePoint kept;
  double logWeight;

  Reservoir(int dimension) {
    kept = new PhasePoint(dimension);
  }

  void clear() {
    logWeight = Double.NEGATIVE_INFINITY;
  }

  /** Says whether this one is now the one that is kept. */
  boolean offer(PhasePoint point, double ownLogWeight, RandomStream random) {
    logWeight = Elementary.logSumExp(logWeight, ownLogWeight);
    boolean taken = random.uniform() < Math.exp(ownLogWeight - logWeight);
    if (taken) {
      kept.copyFrom(point);
    }
    return taken;
  }
}
