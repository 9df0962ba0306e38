package io.puck.sampler;

import io.puck.math.RandomStream;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that a chain's future depends on. A copy continues exactly as the original would. */
public final class ChainState implements Serializable {
  private static final long serialVersionUID = 1;

  final RandomStream random;

  /** For random outputs, so that saving more or less of them leaves the chain as it is. */
  final RandomStream outputRandom;

  final Point point;

  /** See {@link Target#held}. */
  final double[] held;

  final Space space;
  final Warmup warmup;

  /** Only for a Gaussian split with no kicks. */
  final QuarterTurn.@Nullable Queue queue;

  double stepSize;

  /** Iterations finished, warm-up included. */
  int iteration;

  double warmupPasses;
  int divergences;
  int depthHits;

  ChainState(
      Plan plan, Start start, RandomStream random, RandomStream outputRandom, double[] held) {
    this.held = held;
    Settings settings = plan.settings();
    this.random = random;
    this.outputRandom = outputRandom;
    this.point = start.point();
    this.space = start.space();
    this.warmup = new Warmup(settings, point, plan.modes.length > 0);
    this.queue =
        Objects.equals(settings.steps(), 0) ? new QuarterTurn.Queue(point.position.length) : null;
    this.stepSize = Objects.requireNonNullElse(settings.stepSize(), 1.0);
  }
}
