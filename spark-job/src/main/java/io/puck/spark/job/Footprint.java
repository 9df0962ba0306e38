package io.puck.spark.job;

import io.puck.sampler.options.Settings;
import io.puck.spark.store.Columns;
import io.puck.spark.store.DrawsWriter;

/**
 * The heap, in bytes, that each part of a fit takes besides the data. With many levels, what is
 * kept for each variable outweighs the data many times.
 *
 * @param dimension the coordinates that a chain moves in
 * @param columns the variables of a draw
 */
record Footprint(Settings settings, int dimension, int columns) {
  /** On the driver: its level, name and summary, and their text in the run's files. */
  private static final long BYTES_PER_VARIABLE = 600;

  /** Each chain's model makes the names again. */
  private static final long BYTES_PER_NAME = 100;

  /** The draws, gradients and directions from which a chain picks its metric. */
  private static final int VECTORS_TO_CHOOSE = 500;

  /** The model's scratch, the chain's points, and the copies of its state in a checkpoint. */
  private static final int VECTORS_PER_CHAIN = 50;

  /** NUTS keeps a point and three momenta for each depth. */
  private static final int VECTORS_PER_DEPTH = 8;

  private static final int VECTORS_PER_STATE = 7;

  /** The draws of one variable, from all chains. */
  long variable() {
    return (long) Double.BYTES * settings.chains() * settings.kept();
  }

  long draws() {
    return (long) Math.min(1e17, (double) variable() * columns);
  }

  /** What the driver keeps throughout: the variables, and each chain's last state. */
  long records() {
    return BYTES_PER_VARIABLE * columns + vectors((long) VECTORS_PER_STATE * settings.chains());
  }

  /** A chain while it runs, less its draws. */
  long chain() {
    int tree = settings.algorithm().buildsTree() ? settings.maxDepth() + 3 : 0;
    // Such a metric is estimated from the draws and gradients of warm-up themselves.
    long window =
        settings.metric() == Settings.MetricKind.LOW_RANK
            ? 2L * settings.warmup()
            : settings.metric() == Settings.MetricKind.AUTO ? VECTORS_TO_CHOOSE : 0;
    return BYTES_PER_NAME * columns
        + vectors(VECTORS_PER_CHAIN + VECTORS_PER_DEPTH * tree + window);
  }

  /** A chain whose draws go to checkpoints, with those that it holds in between. */
  long spillingChain() {
    return chain()
        + Math.min(draws() / settings.chains(), 2L * Columns.BATCH_VALUES * Double.BYTES);
  }

  /** Writing one chain's file of draws. */
  long writer() {
    return DrawsWriter.footerHeap(columns, settings.kept());
  }

  private long vectors(long count) {
    return count * Double.BYTES * dimension;
  }
}
