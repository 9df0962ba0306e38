package io.puck.sampler;

import io.puck.math.RandomStream;

/** A reversible, volume-preserving approximation of Hamiltonian dynamics. */
interface Integrator {
  /** Starts a trajectory. A random choice made here must be as likely as its reverse. */
  default void begin(RandomStream random) {}

  /** Moves a point on by one step. The opposite step undoes it. */
  void step(Point point, double stepSize);

  /** Leaves the point evaluated exactly, if its steps did not. NUTS needs one whose steps do. */
  default void finish(Point point) {}
}
