package io.puck.sampler.integrator;

import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Neal's equation 5.8: many small leapfrog steps on a cheap approximation, between two half kicks
 * by what the approximation leaves out.
 *
 * @param gradient scratch space
 */
public record NestedLeapfrog(Target target, WhitenedSpace space, Force cheap, double[] gradient)
    implements Integrator {
  @Override
  public void step(PhasePoint point, double stepSize) {
    cheap.at(point.position, gradient);
    kick(point, stepSize / 2);
    cheap.follow(point, gradient, stepSize);
    space.evaluate(target, point);
    kick(point, stepSize / 2);
  }

  private void kick(PhasePoint point, double time) {
    for (int i = 0; i < gradient.length; i++) {
      point.momentum[i] += time * (point.gradient[i] - gradient[i]);
    }
  }
}
