package io.puck.model.density;

import io.puck.math.OrderedSum;
import io.puck.model.RowModel;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * A {@link RowModel}'s log density, with its rows in parts that threads share. Each thread has its
 * own instance.
 */
final class SharedRows {
  private static final int FEWEST_IN_PART = 2048;

  /** Allows for rows that are summed in another order. */
  private static final double SAME_DENSITY = 1e-9;

  private final RowModel model;
  private final OrderedSum<Worker> sum;
  private boolean checked;
  private boolean addsUp;

  /** Its scratch is for the gradient of a prior that is not wanted. */
  private record Worker(RowModel model, double[] scratch) {
    /**
     * The prior comes first, as it does for all the rows, so a model may leave results there for
     * its likelihood.
     */
    double part(double[] values, int part, int parts, double[] gradient) {
      double logPrior = model.logPrior(values, part == 0 ? gradient : scratch);
      long rows = model.rows();
      return (part == 0 ? logPrior : 0)
          + model.logLikelihood(
              values, (int) (rows * part / parts), (int) (rows * (part + 1) / parts), gradient);
    }
  }

  private SharedRows(RowModel model, int parts, int size, Supplier<RowModel> another) {
    this.model = model;
    this.sum =
        new OrderedSum<>(
            parts,
            new Worker(model, new double[size]),
            () -> new Worker(another.get(), new double[size]),
            Worker::part);
  }

  /** Empty if the rows are few, or the model has a log density of its own. */
  static Optional<SharedRows> of(RowModel model, int size, Supplier<RowModel> another) {
    int parts = OrderedSum.parts(model.rows(), FEWEST_IN_PART, size);
    boolean overridden =
        Arrays.stream(model.getClass().getMethods())
            .anyMatch(
                method ->
                    method.getName().equals("logDensity")
                        && method.getDeclaringClass() != RowModel.class);
    return parts == 1 || overridden
        ? Optional.empty()
        : Optional.of(new SharedRows(model, parts, size, another));
  }

  /**
   * A model whose ranges do not add up to its whole is taken whole. The first point of finite
   * density tells.
   */
  double logDensity(double[] values, double[] gradient) {
    if (!checked) {
      double whole = model.logDensity(values, new double[gradient.length]);
      checked = Double.isFinite(whole);
      addsUp =
          checked
              && Math.abs(sum.at(values, new double[gradient.length]) - whole)
                  <= SAME_DENSITY * (1 + Math.abs(whole));
    }
    return addsUp ? sum.at(values, gradient) : model.logDensity(values, gradient);
  }
}
