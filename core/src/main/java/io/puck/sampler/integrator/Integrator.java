package io.puck.sampler.integrator;

import io.puck.math.RandomStream;
import io.puck.sampler.metric.PhasePoint;

/** A reversible, volume-preserving approximation of Hamiltonian dynamics. */
public interface Integrator {
  /** Starts a trajectory. A random choice made here must be as likely as its reverse. */
  default void begin(RandomStream random) {}

  /** Moves a point on by one step. The opposite step undoes it. */
  void step(PhasePoint point, double stepSize);

  /** Leaves the point evaluated exactly, if its steps did not. NUTS needs one whose steps do. */
  default void finish(PhasePoint point) {}
}
