package io.puck.spark.chains;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.scheduler.AccumulableInfo;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerExecutorMetricsUpdate;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import scala.Tuple4;

/** Reads progress from remote chains. A running task's accumulators arrive only in heartbeats. */
final class Heartbeats extends SparkListener {
  /** The low bits of an accumulator hold the iterations, and the rest the chain. */
  static final int CHAIN_SHIFT = 32;

  private final long accumulator;
  private final Progress.Sink progress;

  Heartbeats(long accumulator, Progress.Sink progress) {
    this.accumulator = accumulator;
    this.progress = progress;
  }

  @Override
  public void onExecutorMetricsUpdate(SparkListenerExecutorMetricsUpdate update) {
    sequence(update, "accumUpdates")
        .forEachRemaining(
            task -> elements(((Tuple4<?, ?, ?, ?>) task)._4()).forEachRemaining(this::read));
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd end) {
    sequence(end.taskInfo(), "accumulables").forEachRemaining(this::read);
  }

  private void read(Object accumulable) {
    AccumulableInfo info = (AccumulableInfo) accumulable;
    if (info.id() == accumulator
        && info.update().isDefined()
        && info.update().get() instanceof Long value) {
      progress.update((int) (value >> CHAIN_SHIFT), value.intValue());
    }
  }

  /** By reflection, since the method's Seq is a different type in Scala 2.12 and 2.13. */
  private static Iterator<Object> sequence(Object owner, String method) {
    try {
      return elements(owner.getClass().getMethod(method).invoke(owner));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("This Spark has no " + method, e);
    }
  }

  private static Iterator<Object> elements(Object sequence) {
    scala.collection.Iterator<?> source = ((scala.collection.Iterable<?>) sequence).iterator();
    List<Object> elements = new ArrayList<>();
    while (source.hasNext()) {
      elements.add(source.next());
    }
    return elements.iterator();
  }
}
