package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.RandomStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that a chain's future depends on. A copy continues exactly as the original would. */
final class ChainState {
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
    this.warmup = new Warmup(plan, point);
    this.queue =
        Objects.equals(settings.steps(), 0) ? new QuarterTurn.Queue(point.position.length) : null;
    this.stepSize = Objects.requireNonNullElse(settings.stepSize(), start.stepSize());
  }

  /** The stored form. The tuning is left out once it is over. */
  byte[] toBytes(Plan plan) {
    ByteWriter out = new ByteWriter();
    space.write(out);
    point.write(out);
    random.write(out);
    outputRandom.write(out);
    out.vector(held)
        .real(stepSize)
        .integer(iteration)
        .real(warmupPasses)
        .integer(divergences)
        .integer(depthHits);
    if (queue != null) {
      queue.write(out);
    }
    if (iteration < plan.settings().warmup()) {
      warmup.write(out);
    }
    return out.toBytes();
  }

  static ChainState fromBytes(Plan plan, byte[] bytes) {
    ByteReader in = new ByteReader(bytes);
    Space space = Space.read(in);
    Point point = new Point(space.centre.length);
    point.restore(in);
    ChainState state =
        new ChainState(
            plan,
            new Start(space, point),
            RandomStream.read(in),
            RandomStream.read(in),
            in.vector());
    state.stepSize = in.real();
    state.iteration = in.integer();
    state.warmupPasses = in.real();
    state.divergences = in.integer();
    state.depthHits = in.integer();
    if (state.queue != null) {
      state.queue.restore(in);
    }
    if (state.iteration < plan.settings().warmup()) {
      state.warmup.restore(in);
    }
    return state;
  }
}
