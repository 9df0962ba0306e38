package io.puck.spark.input;

import io.puck.table.Census;
import io.puck.table.ChangedException;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorRemoved;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;

/**
 * Guards the first pass over a query, which has none before it to be checked against. If Spark
 * loses part of a shuffle and works it out again, rows may go to other partitions, and so come
 * twice or never.
 */
final class FirstPass extends SparkListener {
  private volatile boolean disturbed;

  private FirstPass() {}

  /** Reads until a pass meets with no loss, or finds the rows that the one before it did. */
  static SparkChunks trusted(SparkContext spark, Supplier<SparkChunks> read) {
    String before = "";
    for (int pass = 1; ; pass++) {
      FirstPass watch = new FirstPass();
      spark.addSparkListener(watch);
      SparkChunks chunks = null;
      try {
        chunks = read.get();
        String found = Census.digest(chunks.census()).fingerprint();
        if (spark.isLocal() || !watch.sawLoss(spark) || found.equals(before)) {
          SparkChunks trusted = chunks;
          chunks = null;
          return trusted;
        }
        if (pass == Rereading.MOST_VERSIONS) {
          throw new ChangedException(
              "executors were lost during each read, and the rows differed", found);
        }
        before = found;
      } finally {
        spark.removeSparkListener(watch);
        if (chunks != null) {
          chunks.close();
        }
      }
    }
  }

  private boolean sawLoss(SparkContext spark) {
    try {
      spark.listenerBus().waitUntilEmpty();
      return disturbed;
    } catch (TimeoutException e) {
      return true;
    }
  }

  @Override
  public void onExecutorRemoved(SparkListenerExecutorRemoved event) {
    disturbed = true;
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    if (event.stageInfo().attemptNumber() > 0) {
      disturbed = true;
    }
  }
}
