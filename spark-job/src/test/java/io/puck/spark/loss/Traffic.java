package io.puck.spark.loss;

import org.apache.spark.Success$;
import org.apache.spark.executor.TaskMetrics;
import org.apache.spark.scheduler.SparkListenerTaskEnd;

/**
 * What finished tasks have moved, by Spark's own metrics. It tells the phases of a job apart
 * without knowing how Puck divides them into Spark jobs.
 *
 * @param rowsRead rows taken from a shuffle
 * @param rowsWritten rows written to files
 * @param batches task results that are large enough to hold rows, and not a summary of them
 */
record Traffic(long rowsRead, long rowsWritten, int batches) {
  static final Traffic NONE = new Traffic(0, 0, 0);

  private static final long SMALLEST_BATCH_BYTES = 200_000;

  Traffic plus(SparkListenerTaskEnd task) {
    if (!Success$.MODULE$.equals(task.reason())) {
      return this;
    }
    TaskMetrics metrics = task.taskMetrics();
    return new Traffic(
        rowsRead + metrics.shuffleReadMetrics().recordsRead(),
        rowsWritten + metrics.outputMetrics().recordsWritten(),
        batches + (metrics.resultSize() >= SMALLEST_BATCH_BYTES ? 1 : 0));
  }
}
