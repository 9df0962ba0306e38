package io.puck.stan;

import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.StartingPoints;
import io.puck.stan.runtime.StanTarget;
import java.util.Map;

/**
 * What a program does with its data, short of sampling.
 *
 * @param seconds of one gradient, once the JIT has had a moment
 * @param profiles the part of that in each profile block, which leaves out the reverse sweep
 */
public record Inspection(
    int coordinates, double logDensity, double seconds, Map<String, Double> profiles) {
  private static final long TIMED_NANOS = 1_000_000_000;

  /** Refuses a gradient that finite differences contradict. */
  public static Inspection of(StanTarget target, RandomStream random) {
    target.printTo(line -> {});
    double[] point = StartingPoints.draw(target, random);
    double[] gradient = new double[point.length];
    GradientCheck.requireRoughly(target, point, random);

    double[] seconds = new double[1];
    int[] count = new int[1];
    Runnable timed =
        () -> {
          long start = System.nanoTime();
          for (count[0] = 0; System.nanoTime() - start < TIMED_NANOS; count[0]++) {
            target.logDensity(point, gradient);
          }
          seconds[0] = (System.nanoTime() - start) / 1e9;
        };
    timed.run();
    Map<String, Double> profiles = target.profile(timed);
    profiles.replaceAll((name, total) -> total / count[0]);
    return new Inspection(
        point.length, target.logDensity(point, gradient), seconds[0] / count[0], profiles);
  }
}
