package io.puck.regression;

import io.puck.model.density.Structure;

/** A regression's log likelihood, in one of the forms that its data can take. */
interface LogLikelihood extends Structure<LogLikelihood> {
  /** Returns the value and adds the gradient. */
  double at(double[] values, double[] gradient);

  /** The same for a range of rows, where {@link #rows} is not 0. */
  default double ofRows(double[] values, int from, int to, double[] gradient) {
    throw new UnsupportedOperationException("This likelihood has no rows");
  }

  /** Minus the Hessian in the effects and coefficients, less any rows that curve the wrong way. */
  default double[] information(double[] point, JointLayout layout) {
    throw new UnsupportedOperationException("This likelihood has no rows");
  }

  /** The coordinates of group effects that it takes after the unknowns. */
  default int effects() {
    return 0;
  }

  /** Turns values into the variables that the user sees, in place. */
  default void report(double[] values) {}
}
