package io.puck.model.density;

import io.puck.math.RandomStream;
import java.util.List;

/** A model on its parameters' own scale. An instance has scratch space and serves one chain. */
public interface Density extends Structure<Density> {
  /** The name of each element of {@code values}. */
  List<String> valueNames();

  /** Transforms that together give {@code values}, in order. */
  List<Constraint> constraints();

  /** Returns the log density and adds its gradient to {@code gradient}. */
  double logDensity(double[] values, double[] gradient);

  /** Where there are {@link #rows}: the part of the log density that is not in them. */
  default double logPrior(double[] values, double[] gradient) {
    throw new UnsupportedOperationException("This density has no rows");
  }

  /** Where there are rows: the part that is in a range of them. */
  default double logLikelihood(double[] values, int from, int to, double[] gradient) {
    throw new UnsupportedOperationException("This density has no rows");
  }

  /**
   * Changes any {@link Constraint.Held} values, leaving their conditional distribution as it is.
   */
  default void update(double[] values, RandomStream random) {}

  List<String> outputNames();

  void outputs(double[] values, double[] outputs);
}
