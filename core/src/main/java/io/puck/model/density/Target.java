package io.puck.model.density;

import java.util.List;

/** A differentiable density on all of R^n. An instance has scratch space and serves one chain. */
public interface Target extends Structure<Target> {
  int dimension();

  /** Returns the log density and overwrites {@code gradient}. NaN counts as zero density. */
  double logDensity(double[] position, double[] gradient);

  /**
   * Writes the gradient of one of {@code count} terms that sum to the log density: a range of its
   * {@link #rows}, and an equal share of the rest.
   */
  default void subsetGradient(double[] position, int subset, int count, double[] gradient) {
    throw new UnsupportedOperationException("This target has no rows");
  }

  /** The parameter behind a coordinate, for messages. */
  String coordinateName(int coordinate);

  List<String> outputNames();

  /** Computes the variables of {@link #outputNames} at a position. */
  void outputs(double[] position, double[] outputs);
}
