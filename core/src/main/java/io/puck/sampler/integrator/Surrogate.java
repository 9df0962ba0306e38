package io.puck.sampler.integrator;

import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Follows a cheap approximation all the way, and evaluates the target only at the end, for an exact
 * accept step (Neal §5.5).
 *
 * @param gradient scratch space
 */
public record Surrogate(Target target, WhitenedSpace space, Force cheap, double[] gradient)
    implements Integrator {
  @Override
  public void step(PhasePoint point, double stepSize) {
    cheap.at(point.position, gradient);
    cheap.follow(point, gradient, stepSize);
  }

  @Override
  public void finish(PhasePoint point) {
    space.evaluate(target, point);
  }
}
