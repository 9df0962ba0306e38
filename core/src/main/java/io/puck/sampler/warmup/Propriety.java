package io.puck.sampler.warmup;

import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import java.util.Arrays;

/** Notices a chain that is drifting off because the density does not fall in some direction. */
public final class Propriety {
  private static final double FAR = 1e4;
  private static final double[] FURTHER = {1e4, 1e20, 1e100};

  /** Any integrable tail has fallen by more than this at the furthest probe. */
  private static final double SMALL_FALL = 50;

  private Propriety() {}

  /** Once the chain is far out, probes much further along its largest coordinate, and along all. */
  public static void require(Target target, PhasePoint point) {
    double[] position = point.modelPosition;
    int largest = 0;
    for (int i = 1; i < position.length; i++) {
      largest = Math.abs(position[i]) > Math.abs(position[largest]) ? i : largest;
    }
    double distance = Math.abs(position[largest]);
    if (distance > FAR
        && (distance > 1e150
            || isFlatBeyond(target, point, distance)
            || isFlatBeyond(target, point, FAR))) {
      throw new BadInputException(
          "The posterior looks improper: '"
              + target.coordinateName(largest)
              + "' drifts without limit, and the density does not fall as it goes. Give it a proper"
              + " prior, or bounds.");
    }
  }

  /** Whether the density holds up as every coordinate of at least this size is multiplied. */
  private static boolean isFlatBeyond(Target target, PhasePoint point, double size) {
    double[] gradient = new double[point.modelPosition.length];
    for (double factor : FURTHER) {
      double[] probe =
          Arrays.stream(point.modelPosition)
              .map(q -> Math.abs(q) >= size ? q * factor : q)
              .toArray();
      if (!(target.logDensity(probe, gradient) > point.logDensity - SMALL_FALL)) {
        return false;
      }
    }
    return true;
  }
}
