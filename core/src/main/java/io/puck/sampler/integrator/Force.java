package io.puck.sampler.integrator;

import io.puck.math.Vectors;
import io.puck.sampler.metric.PhasePoint;

/** A cheap approximation of the whitened gradient, which is a function of the position alone. */
public interface Force {
  /** That of the normal approximation. */
  Force GAUSSIAN =
      (position, gradient) -> {
        for (int i = 0; i < position.length; i++) {
          gradient[i] = -position[i];
        }
      };

  void at(double[] position, double[] gradient);

  /**
   * Takes leapfrog steps under this force. {@code gradient} holds it at the point, before and
   * after.
   */
  default void leapfrog(PhasePoint point, double[] gradient, double stepSize, int steps) {
    for (int step = 0; step < steps; step++) {
      Vectors.addScaled(point.momentum, stepSize / 2, gradient);
      Vectors.addScaled(point.position, stepSize, point.momentum);
      at(point.position, gradient);
      Vectors.addScaled(point.momentum, stepSize / 2, gradient);
    }
  }

  /** Follows this force for a time, in steps short enough to add little error of their own. */
  default void follow(PhasePoint point, double[] gradient, double time) {
    // Leapfrog's energy error on a standard normal grows as the step squared times root dimension.
    int steps =
        (int) Math.min(1024, Math.ceil(Math.abs(time) * 2 * Math.sqrt(Math.sqrt(gradient.length))));
    leapfrog(point, gradient, time / steps, steps);
  }
}
