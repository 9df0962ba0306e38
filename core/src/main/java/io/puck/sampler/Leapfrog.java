package io.puck.sampler;

import io.puck.math.Vectors;
import io.puck.model.density.Target;

/** Neal, equations 2.28 to 2.30. */
record Leapfrog(Target target, Space space) implements Integrator {
  @Override
  public void step(Point point, double stepSize) {
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
    Vectors.addScaled(point.position, stepSize, point.momentum);
    space.evaluate(target, point);
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
  }
}
