package io.puck.sampler.integrator;

import io.puck.math.Vectors;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;

/**
 * Leapfrog that bounces off the walls of a {@link BoundedTarget} target (Neal, Figure 8). The
 * metric is diagonal.
 */
public record ReflectingLeapfrog(BoundedTarget target, WhitenedSpace space) implements Integrator {
  @Override
  public void step(PhasePoint point, double stepSize) {
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
    Vectors.addScaled(point.position, stepSize, point.momentum);
    double[] scales = ((Metric.Diagonal) space.metric).scales();
    for (int i = 0; i < scales.length; i++) {
      double free = space.centre[i] + scales[i] * point.position[i];
      int walls = target.walls(i);
      if (walls > 0 && (free < 0 || (walls == 2 && free > 1))) {
        // Between 0 and 1, every two bounces cancel.
        double folded = walls == 1 ? free : free - 2 * Math.rint(free / 2);
        point.position[i] = (Math.abs(folded) - space.centre[i]) / scales[i];
        point.momentum[i] *= folded < 0 ? -1 : 1;
      }
    }
    space.evaluate(target, point);
    Vectors.addScaled(point.momentum, stepSize / 2, point.gradient);
  }
}
