package io.puck.sampler.integrator;

import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Neal's equation 5.7, with the normal approximation as the part that is solved exactly (§5.5). In
 * coordinates whitened at the mode, that part is a rotation by the step size; the rest of the log
 * density, whose gradient is the whole gradient plus z, gives the kicks.
 *
 * @param leading the coordinates that are left out of the normal, and so move as under leapfrog
 */
public record GaussianSplit(Target target, WhitenedSpace space, int leading) implements Integrator {
  public GaussianSplit(Target target, WhitenedSpace space) {
    this(target, space, target.standardised().map(Target.Standardised::leading).orElse(0));
  }

  @Override
  public void step(PhasePoint point, double angle) {
    step(point, angle / 2, angle, angle / 2);
  }

  /** A turn between two kicks that last these times. */
  public void step(PhasePoint point, double before, double angle, double after) {
    kick(point, before);
    double cos = Math.cos(angle);
    double sin = Math.sin(angle);
    for (int i = 0; i < leading; i++) {
      point.position[i] += angle * point.momentum[i];
    }
    for (int i = leading; i < point.position.length; i++) {
      double z = point.position[i];
      point.position[i] = cos * z + sin * point.momentum[i];
      point.momentum[i] = cos * point.momentum[i] - sin * z;
    }
    space.evaluate(target, point);
    kick(point, after);
  }

  private void kick(PhasePoint point, double time) {
    for (int i = 0; i < point.position.length; i++) {
      point.momentum[i] += time * (point.gradient[i] + (i < leading ? 0 : point.position[i]));
    }
  }
}
