package io.puck.model.density;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Random points to start from, as Stan picks them. */
public final class StartingPoints {
  private static final int TRIES = 100;

  /** A log density is that of a wall if it is below this, and so many times that at the origin. */
  private static final double WALL = -1e8;

  private static final double TIMES_THE_ORIGIN = 1e4;
  private static final int MOST_HALVINGS = 200;

  private StartingPoints() {}

  /** A point uniform in (-2, 2) where the density and its gradient are finite. */
  public static double[] draw(Target target, RandomStream random) {
    double[] position = new double[target.dimension()];
    double[] gradient = new double[position.length];
    String fault = "log density";
    for (int attempt = 0; attempt < TRIES; attempt++) {
      Arrays.setAll(position, i -> random.uniform(-2, 2));
      target.applyInitialValues(position);
      double height =
          Vectors.isFinite(position) ? target.logDensity(position, gradient) : Double.NaN;
      if (Double.isFinite(height)) {
        OptionalInt bad =
            IntStream.range(0, gradient.length)
                .filter(i -> !Double.isFinite(gradient[i]))
                .findFirst();
        if (bad.isEmpty()) {
          return height > WALL || target.hasInitialValues()
              ? position
              : offTheWall(target, position, height, gradient);
        }
        fault = "gradient for '" + target.coordinateName(bad.getAsInt()) + "'";
      }
    }
    throw new BadInputException(
        "Found no point to start from: in "
            + TRIES
            + " random tries the "
            + fault
            + " was not finite. Check that each parameter's declared bounds match the values that"
            + " the model allows"
            + (target.hasInitialValues()
                ? ", and that the initial values lie strictly within them."
                : ".")
            + target.lastRejection().map(why -> "\n" + why).orElse(""));
  }

  /**
   * An unscaled predictor under a log link can put a start at -1e100, where a chain's steps shrink
   * to nothing. Halves only the coordinates that are to blame, so that the others stay dispersed.
   */
  private static double[] offTheWall(
      Target target, double[] start, double startHeight, double[] gradient) {
    int dimension = start.length;
    double origin = target.logDensity(new double[dimension], new double[dimension]);
    double floor = -TIMES_THE_ORIGIN * (1 + Math.abs(origin));
    double[] position = start;
    double height = startHeight;
    for (int i = 0; i < MOST_HALVINGS && height < floor; i++) {
      double[] next = position.clone();
      double steepest =
          IntStream.range(0, dimension).mapToDouble(k -> -gradient[k] * next[k]).max().orElse(0);
      Arrays.setAll(next, k -> -gradient[k] * next[k] >= steepest / 2 ? next[k] / 2 : next[k]);
      height = target.logDensity(next, gradient);
      if (steepest <= 0 || !Double.isFinite(height) || !Vectors.isFinite(gradient)) {
        break;
      }
      position = next;
    }
    return position;
  }
}
