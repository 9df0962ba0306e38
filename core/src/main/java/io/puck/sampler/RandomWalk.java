package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;

/**
 * Metropolis's method: the momentum is a normal jump, and only the density decides.
 *
 * @param proposal scratch space
 */
record RandomWalk(Target target, Space space, Point proposal) implements Trajectory {
  @Override
  public void follow(
      Point point, double stepSize, int steps, RandomStream random, Transition.Outcome outcome) {
    proposal.copyFrom(point);
    Vectors.addScaled(proposal.position, stepSize, proposal.momentum);
    space.evaluate(target, proposal);
    outcome.steps = 1;
    Trajectory.settle(point, proposal, random, outcome);
    // It simulates nothing that could go astray.
    outcome.divergent = false;
  }
}
