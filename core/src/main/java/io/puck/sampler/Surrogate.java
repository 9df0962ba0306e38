package io.puck.sampler;

import io.puck.model.density.Target;

/**
 * Follows a cheap approximation all the way, and evaluates the target only at the end, for an exact
 * accept step (Neal §5.5).
 *
 * @param gradient scratch space
 */
record Surrogate(Target target, Space space, Force cheap, double[] gradient) implements Integrator {
  @Override
  public void step(Point point, double stepSize) {
    cheap.at(point.position, gradient);
    cheap.follow(point, gradient, stepSize);
  }

  @Override
  public void finish(Point point) {
    space.evaluate(target, point);
  }
}
