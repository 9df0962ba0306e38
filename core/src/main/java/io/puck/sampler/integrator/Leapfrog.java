package io.puck.sampler.integrator;

import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/** Neal, equations 2.28 to 2.30. */
public record Leapfrog(Target target, WhitenedSpace space) implements Integrator {
  @Override
  public void step(PhasePoint point, double stepSize) {
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
    Vectors.addScaled(point.position, stepSize, point.momentum);
    space.evaluate(target, point);
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
  }
}
