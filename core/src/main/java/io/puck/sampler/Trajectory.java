package io.puck.sampler;

import io.puck.math.RandomStream;

/**
 * A move along a path of set length that keeps the joint distribution of position and momentum.
 * After a rejection the momentum is reversed, which matters only if it persists (Neal §5.3).
 */
interface Trajectory {
  /** Replaces the point by the next state, and adds to the outcome, which is clear. */
  void follow(
      Point point, double stepSize, int steps, RandomStream random, Transition.Outcome outcome);

  /** Makes the Metropolis decision on a proposal. */
  static void settle(Point point, Point proposal, RandomStream random, Transition.Outcome outcome) {
    if (outcome.decide(proposal.energy() - point.energy(), random)) {
      point.copyFrom(proposal);
    } else {
      point.reverse();
    }
  }
}
