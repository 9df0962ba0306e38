package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.Arrays;
import java.util.function.IntSupplier;

/**
 * Evaluates a {@link QuarterTurn}'s later batches along with its next, so that a remote target
 * needs few jobs. A copy of the random stream tells what they will be. It changes no draw, and so
 * is no part of a chain's state.
 */
final class Lookahead {
  /** Checkpoints and the time limit wait for a job. */
  private static final double JOB_NANOS = 20e9;

  private static final int MOST_BATCHES = 64;

  private final Target target;
  private final WhitenedSpace space;
  private final IntSupplier iterationsLeft;
  private double[][] points = {};
  private double[] values = {};
  private int next;
  private int batches = 1;

  Lookahead(Target target, WhitenedSpace space, IntSupplier iterationsLeft) {
    this.target = target;
    this.space = space;
    this.iterationsLeft = iterationsLeft;
  }

  /** For a batch that has just been drawn from the stream. */
  void logDensities(double[][] batch, RandomStream random, double[] results) {
    if (next == points.length || !Arrays.equals(points[next], batch[0])) {
      evaluate(batch, random.copy());
    }
    System.arraycopy(values, next, results, 0, batch.length);
    next += batch.length;
  }

  private void evaluate(double[][] batch, RandomStream random) {
    int count = Math.max(1, Math.min(batches, (iterationsLeft.getAsInt() - 1) / batch.length + 1));
    double[] position = new double[batch[0].length];
    points = Arrays.copyOf(batch, count * batch.length);
    for (int k = batch.length; k < points.length; k++) {
      // Each iteration of the batch before takes one number for its decision.
      for (int i = 0; k % batch.length == 0 && i < batch.length; i++) {
        random.uniform();
      }
      random.fillNormal(position);
      points[k] = new double[position.length];
      space.toModel(position, points[k]);
    }
    values = new double[points.length];
    next = 0;
    long before = System.nanoTime();
    target.logDensities(points, values);
    batches =
        (int)
            Math.max(
                1, Math.min(MOST_BATCHES, count * JOB_NANOS / (System.nanoTime() - before + 1.0)));
  }
}
