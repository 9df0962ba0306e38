package io.puck.sampler.transition;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Cancellation;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The Gaussian split with no kicks: a trajectory on the normal approximation alone, accepted on the
 * exact Hamiltonian (Neal §5.5). A quarter turn swaps position and momentum, so each proposal is
 * just its fresh momentum, and one pass over the data can evaluate many ahead of their turns.
 */
public final class QuarterTurn implements Transition {
  public static final int BATCH = 32;

  private final Target target;
  private final WhitenedSpace space;
  private final Queue queue;
  private final @Nullable Lookahead lookahead;

  /** No more is evaluated ahead than the iterations that are left will use. */
  public QuarterTurn(Target target, WhitenedSpace space, Queue queue, IntSupplier iterationsLeft) {
    this.target = target;
    this.space = space;
    this.queue = queue;
    this.lookahead = target.isRemote() ? new Lookahead(target, space, iterationsLeft) : null;
  }

  /** Proposals that are drawn and evaluated but not yet used. Part of the chain's state. */
  public static final class Queue {

    private final double[][] positions;
    private final double[][] modelPositions;
    private final double[] logDensities = new double[BATCH];
    private int next = BATCH;

    public Queue(int dimension) {
      positions = new double[BATCH][dimension];
      modelPositions = new double[BATCH][dimension];
    }

    public void write(ByteWriter out) {
      out.integer(next);
      for (int k = next; k < BATCH; k++) {
        out.vector(positions[k]).vector(modelPositions[k]).real(logDensities[k]);
      }
    }

    public void restore(ByteReader in) {
      next = in.integer();
      for (int k = next; k < BATCH; k++) {
        in.fill(positions[k]);
        in.fill(modelPositions[k]);
        logDensities[k] = in.real();
      }
    }
  }

  /** Ignores the step size, and leaves the point's gradient stale. */
  @Override
  public void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome) {
    if (queue.next == BATCH) {
      refill(random);
    }
    int k = queue.next++;
    outcome.clear();
    outcome.steps = 1;
    Vectors.copy(queue.positions[k], point.momentum);
    double error =
        Double.isFinite(queue.logDensities[k])
            ? point.logDensity - queue.logDensities[k]
            : Double.POSITIVE_INFINITY;
    error +=
        (Vectors.dot(point.position, point.position) - Vectors.dot(point.momentum, point.momentum))
            / 2;
    if (outcome.decide(error, random)) {
      Vectors.copy(point.position, point.momentum);
      Vectors.copy(queue.positions[k], point.position);
      Vectors.copy(queue.modelPositions[k], point.modelPosition);
      point.logDensity = queue.logDensities[k];
    }
  }

  private void refill(RandomStream random) {
    Cancellation.check();
    for (int k = 0; k < BATCH; k++) {
      random.fillNormal(queue.positions[k]);
      space.toModel(queue.positions[k], queue.modelPositions[k]);
    }
    if (lookahead == null) {
      target.logDensities(queue.modelPositions, queue.logDensities);
    } else {
      lookahead.logDensities(queue.modelPositions, random, queue.logDensities);
    }
    space.passes += BATCH;
    queue.next = 0;
  }
}
