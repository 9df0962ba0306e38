package io.puck.sampler;

import io.puck.math.RandomStream;

/** A Markov transition that leaves the target invariant. */
interface Transition {
  /** An error in the Hamiltonian above this is a divergence. */
  double DIVERGENCE = 1000;

  /** Replaces {@code point} by the next state, and says in {@code outcome} how it went. */
  void apply(Point point, double stepSize, RandomStream random, Outcome outcome);

  /** What happened in one transition. */
  final class Outcome {
    double acceptance;
    int steps;
    int depth;
    boolean divergent;
    boolean hitDepthLimit;
    boolean moved;

    /** Makes the Metropolis decision on an error in the Hamiltonian, and says whether to move. */
    boolean decide(double error, RandomStream random) {
      divergent = error > DIVERGENCE;
      acceptance = Math.min(1, Math.exp(-error));
      moved = random.uniform() < acceptance;
      return moved;
    }

    void clear() {
      acceptance = 0;
      steps = 0;
      depth = 0;
      divergent = false;
      hitDepthLimit = false;
      moved = false;
    }
  }
}
