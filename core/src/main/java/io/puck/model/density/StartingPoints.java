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

  private StartingPoints() {}

  /** A point uniform in (-2, 2) where the density and its gradient are finite. */
  public static double[] draw(Target target, RandomStream random) {
    double[] position = new double[target.dimension()];
    double[] gradient = new double[position.length];
    String fault = "log density";
    for (int attempt = 0; attempt < TRIES; attempt++) {
      Arrays.setAll(position, i -> random.uniform(-2, 2));
      target.applyInitialValues(position);
      if (Vectors.isFinite(position) && Double.isFinite(target.logDensity(position, gradient))) {
        OptionalInt bad =
            IntStream.range(0, gradient.length)
                .filter(i -> !Double.isFinite(gradient[i]))
                .findFirst();
        if (bad.isEmpty()) {
          return position;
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
}
