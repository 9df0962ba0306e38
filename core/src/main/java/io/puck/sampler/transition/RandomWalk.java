package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Metropolis's method: the momentum is a normal jump, and only the density decides.
 *
 * @param proposal scratch space
 */
public record RandomWalk(Target target, WhitenedSpace space, PhasePoint proposal)
    implements Trajectory {
  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    proposal.copyFrom(point);
    Vectors.addScaled(proposal.position, stepSize, proposal.momentum);
    space.evaluate(target, proposal);
    outcome.steps = 1;
    Trajectory.settle(point, proposal, random, outcome);
    // It simulates nothing that could go astray.
    outcome.divergent = false;
  }
}
