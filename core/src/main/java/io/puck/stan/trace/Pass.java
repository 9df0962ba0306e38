package io.puck.stan.trace;

import java.io.Serializable;

/** One step of a schedule. All chains share it. */
interface Pass extends Serializable {
  /** The pass with one chain's working space. */
  interface Run {
    /** Returns its part of the log density, or NaN if a guard fails. */
    double forward();

    void reverse();
  }

  Run start(double[] values, double[] adjoints, Externals externals);

  /** A rough count of the work of both sweeps, in the units of {@link Schedule#work}. */
  double work();

  long bytes();
}
