package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/**
 * Proposes where the trajectory ends (Neal §3.2).
 *
 * @param proposal scratch space
 */
public record EndPoint(Integrator integrator, PhasePoint proposal) implements Trajectory {
  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    proposal.copyFrom(point);
    integrator.begin(random);
    // Stopping at zero density is symmetric: the reverse trajectory would stop there too.
    while (outcome.steps < steps && Double.isFinite(proposal.logDensity)) {
      integrator.step(proposal, stepSize);
      outcome.steps++;
    }
    integrator.finish(proposal);
    Trajectory.settle(point, proposal, random, outcome);
  }
}
