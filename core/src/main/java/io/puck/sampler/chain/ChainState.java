package io.puck.sampler.chain;

import io.puck.diagnostics.BatchMeans;
import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.RandomStream;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.QuarterTurn;
import io.puck.sampler.transition.SubsampledAccept;
import io.puck.sampler.warmup.Warmup;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Everything that a chain's future depends on. A copy continues exactly as the original would. */
final class ChainState {
  final RandomStream random;

  /** For random outputs, so that saving more or less of them leaves the chain as it is. */
  final RandomStream outputRandom;

  final PhasePoint point;

  /** See {@link Target#held}. */
  final double[] held;

  final WhitenedSpace space;
  final Warmup warmup;

  /** Only for a Gaussian split with no kicks. */
  final QuarterTurn.@Nullable Queue queue;

  /** For each of the plan's modes, if it has several, the iterations after warm-up spent in it. */
  double[] visits;

  /** Of the coordinates whose parameters are not saved. */
  BatchMeans unsaved = new BatchMeans(new int[0]);

  /** Only for a subsampled accept step. */
  final SubsampledAccept.Cursor cursor = new SubsampledAccept.Cursor();

  double stepSize;

  /** Iterations finished, warm-up included. */
  int iteration;

  double warmupPasses;
  int divergences;
  int depthHits;

  ChainState(
      Plan plan, ChainStart start, RandomStream random, RandomStream outputRandom, double[] held) {
    this.held = held;
    Settings settings = plan.settings();
    this.visits = new double[plan.modes.length > 1 ? plan.modes.length : 0];
    this.random = random;
    this.outputRandom = outputRandom;
    this.point = start.point();
    this.space = start.space();
    this.warmup = new Warmup(settings, plan.start(), space, point, random);
    this.queue = settings.isKickless() ? new QuarterTurn.Queue(point.position.length) : null;
    this.stepSize = Objects.requireNonNullElse(settings.stepSize(), start.stepSize());
  }

  /** The stored form. The tuning is left out once it is over. */
  byte[] toBytes(Plan plan) {
    ByteWriter out = ByteWriter.versioned();
    space.write(out);
    point.write(out);
    random.write(out);
    outputRandom.write(out);
    out.vector(held)
        .real(stepSize)
        .integer(iteration)
        .real(warmupPasses)
        .integer(divergences)
        .integer(depthHits)
        .vector(visits);
    unsaved.write(out);
    if (plan.isSubsampled()) {
      out.wide(cursor.place);
    }
    if (queue != null) {
      queue.write(out);
    }
    if (iteration < plan.settings().warmup()) {
      warmup.write(out);
    }
    return out.toBytes();
  }

  static ChainState fromBytes(Plan plan, byte[] bytes) {
    ByteReader in = ByteReader.ofVersioned(bytes);
    WhitenedSpace space = WhitenedSpace.read(in);
    PhasePoint point = new PhasePoint(space.centre.length);
    point.restore(in);
    ChainState state =
        new ChainState(
            plan,
            new ChainStart(space, point),
            RandomStream.read(in),
            RandomStream.read(in),
            in.vector());
    state.stepSize = in.real();
    state.iteration = in.integer();
    state.warmupPasses = in.real();
    state.divergences = in.integer();
    state.depthHits = in.integer();
    state.visits = in.version() < 2 ? new double[0] : in.vector();
    state.unsaved = in.version() < 2 ? state.unsaved : BatchMeans.read(in);
    state.cursor.place = plan.isSubsampled() ? in.wide() : 0;
    if (state.queue != null) {
      state.queue.restore(in);
    }
    if (state.iteration < plan.settings().warmup()) {
      state.warmup.restore(in);
    }
    return state;
  }
}
