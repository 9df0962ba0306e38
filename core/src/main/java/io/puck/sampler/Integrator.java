package io.puck.sampler;

/** A reversible, volume-preserving approximation of Hamiltonian dynamics. */
interface Integrator {
  /** Moves a point on by one step, which may be negative, and leaves it evaluated. */
  void step(Point point, double stepSize);
}
