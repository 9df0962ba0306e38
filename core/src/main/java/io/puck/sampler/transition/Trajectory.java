package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.metric.PhasePoint;

/**
 * A move along a path of set length that keeps the joint distribution of position and momentum.
 * After a rejection the momentum is reversed, which matters only if it persists (Neal §5.3).
 */
public interface Trajectory {
  /** Replaces the point by the next state, and adds to the outcome, which is clear. */
  void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome);

  /** Makes the Metropolis decision on a proposal. */
  static void settle(
      PhasePoint point, PhasePoint proposal, RandomStream random, Transition.Outcome outcome) {
    if (outcome.decide(proposal.energy() - point.energy(), random)) {
      point.copyFrom(proposal);
    } else {
      point.reverse();
    }
  }
}
