package io.puck.model.density;

import java.util.List;

/** A differentiable density on all of R^n. An instance has scratch space and serves one chain. */
public interface Target {
  int dimension();

  /** Returns the log density and overwrites {@code gradient}. NaN counts as zero density. */
  double logDensity(double[] position, double[] gradient);

  /** The parameter behind a coordinate, for messages. */
  String coordinateName(int coordinate);

  List<String> outputNames();

  /** Computes the variables of {@link #outputNames} at a position. */
  void outputs(double[] position, double[] outputs);
}
