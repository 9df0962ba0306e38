package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.metric.PhasePoint;

/** A Markov transition that leaves the target invariant. */
public interface Transition {
  /** An error in the Hamiltonian above this is a divergence. */
  double DIVERGENCE = 1000;

  /** Replaces {@code point} by the next state, and says in {@code outcome} how it went. */
  void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome);

  /** What happened in one transition. */
  final class Outcome {
    /** The chance of the Metropolis decision; for NUTS, its mean over the trajectory's states. */
    public double acceptance;

    /** The integrator's steps, those of any part that was dropped included. */
    public int steps;

    /** The doublings of a NUTS trajectory. */
    public int depth;

    /** Whether the error in the Hamiltonian passed {@link #DIVERGENCE}. */
    public boolean divergent;

    /** Whether NUTS stopped doubling before it saw a U-turn. */
    public boolean hitDepthLimit;

    /** Whether the next state is another than the last. */
    public boolean moved;

    /** Makes the Metropolis decision on an error in the Hamiltonian, and says whether to move. */
    boolean decide(double error, RandomStream random) {
      divergent = error > DIVERGENCE;
      acceptance = Math.min(1, Math.exp(-error));
      moved = random.uniform() < acceptance;
      return moved;
    }

    public void clear() {
      acceptance = 0;
      steps = 0;
      depth = 0;
      divergent = false;
      hitDepthLimit = false;
      moved = false;
    }
  }
}
