package io.puck.sampler;

import io.puck.math.RandomStream;
import java.io.Serializable;

/** Everything that a chain's future depends on. A copy continues exactly as the original would. */
public final class ChainState implements Serializable {
  private static final long serialVersionUID = 1;

  final RandomStream random;
  final Point point;
  final Space space;
  final Warmup warmup;
  double stepSize;

  /** Iterations finished, warm-up included. */
  int iteration;

  double warmupPasses;
  int divergences;
  int depthHits;

  ChainState(RandomStream random, Point point, Space space, Warmup warmup, double stepSize) {
    this.random = random;
    this.point = point;
    this.space = space;
    this.warmup = warmup;
    this.stepSize = stepSize;
  }
}
