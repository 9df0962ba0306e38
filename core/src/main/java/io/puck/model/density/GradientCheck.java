package io.puck.model.density;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Compares a target's gradient with central differences of its log density. */
public final class GradientCheck {
  private static final int POINTS = 3;
  private static final int MOST_CHECKED = 200;
  private static final int DIRECTIONS = 10;
  private static final double TOLERANCE = 1e-5;

  /** No one step suits every scale, so a slope passes if any of these confirms it. */
  private static final double[] STEPS = {1e-5, 1e-3, 1e-7, 1e-9, 1e-11, 1e-1};

  private GradientCheck() {}

  /** Refuses a target whose gradient is wrong at any of a few random points. */
  public static void require(Target target, RandomStream random) {
    for (int i = 0; i < POINTS; i++) {
      require(target, StartingPoints.draw(target, random));
    }
  }

  /** Refuses a target whose gradient is wrong at this point. */
  public static void require(Target target, double[] position) {
    double[] gradient = new double[position.length];
    double[] scratch = new double[position.length];
    double logDensity = target.logDensity(position, gradient);
    if (Double.compare(logDensity, target.logDensity(position, scratch)) != 0
        || !Arrays.equals(gradient, scratch)) {
      throw new BadInputException(
          "The model gave two different answers for the same parameters. Its log density must not"
              + " be random, nor depend on earlier calls.");
    }
    for (int i = 0; i < position.length; i++) {
      double closest = Double.NaN;
      boolean confirmed = false;
      // A step that is too small for the density's rounding confirms anything, so it counts
      // only if no step is better.
      double noiseLimit = Math.max(noise(logDensity, STEPS[0]), TOLERANCE * Math.abs(gradient[i]));
      for (int k = 0; k < STEPS.length && !confirmed; k++) {
        double slope = difference(target, position, i, STEPS[k], scratch);
        double error = Math.abs(slope - gradient[i]);
        confirmed =
            error
                <= TOLERANCE * Math.abs(gradient[i])
                    + Math.min(noise(logDensity, STEPS[k]), noiseLimit);
        if (!Double.isFinite(closest)) {
          closest = slope;
        }
      }
      if (!confirmed && Double.isFinite(closest)) {
        throw new BadInputException(
            String.format(
                Locale.ROOT,
                "The gradient for '%s' is wrong: at a random point the model gives %.8g, but finite"
                    + " differences of its log density give %.8g (both on the unconstrained"
                    + " scale).",
                target.coordinateName(i),
                gradient[i],
                closest));
      }
    }
  }

  private static double noise(double logDensity, double step) {
    return 50 * Math.ulp(Math.abs(logDensity) + 1) / step;
  }

  private static double difference(
      Target target, double[] position, int i, double step, double[] scratch) {
    double[] moved = position.clone();
    double high = position[i] + step;
    double low = position[i] - step;
    moved[i] = high;
    double above = target.logDensity(moved, scratch);
    moved[i] = low;
    return (above - target.logDensity(moved, scratch)) / (high - low);
  }

  /**
   * In a large model, this checks only some of the coordinates, and a few random directions through
   * them all.
   */
  public static void requireRoughly(Target target, double[] point, RandomStream random) {
    if (point.length <= MOST_CHECKED) {
      require(target, point);
      return;
    }
    double[][] directions = new double[MOST_CHECKED + DIRECTIONS][point.length];
    int[] coordinates = random.permutation(point.length);
    for (int k = 0; k < directions.length; k++) {
      if (k < MOST_CHECKED) {
        directions[k][coordinates[k]] = 1;
      } else {
        random.fillNormal(directions[k]);
      }
    }
    require(new Section(target, point, directions), new double[directions.length]);
  }

  private record Section(Target whole, double[] origin, double[][] directions) implements Target {
    @Override
    public int dimension() {
      return directions.length;
    }

    @Override
    public double logDensity(double[] position, double[] gradient) {
      double[] point = origin.clone();
      double[] slopes = new double[point.length];
      IntStream.range(0, position.length)
          .filter(k -> position[k] != 0)
          .forEach(k -> Vectors.addScaled(point, position[k], directions[k]));
      double logDensity = whole.logDensity(point, slopes);
      Arrays.setAll(gradient, k -> Vectors.dot(slopes, directions[k]));
      return logDensity;
    }

    @Override
    public String coordinateName(int coordinate) {
      return "direction " + coordinate;
    }

    @Override
    public List<String> outputNames() {
      return List.of();
    }

    @Override
    public void outputs(double[] position, double[] outputs) {}
  }
}
