package io.puck.spark.chains;

import static java.util.Objects.requireNonNull;

import io.puck.spark.input.Parcel;
import java.io.Serializable;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntConsumer;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;

/** The link between the driver and its tasks: data go out along it, and progress comes back. */
sealed interface TaskChannel extends Serializable {
  /** Called in a task. */
  Object data();

  /** Called in a task, once for its chain. */
  IntConsumer reporter(int chain);

  /** Called in a task: the bytes for it to return. */
  byte[] send(int chain, Serializable result);

  /** Called on the driver with those bytes. */
  Object receive(int chain, byte[] bytes);

  /** Called on the driver when the tasks are over. */
  void release(SparkContext spark);

  static TaskChannel of(SparkContext spark, Serializable data, Progress.Sink progress) {
    if (spark.isLocal()) {
      Local local = new Local(UUID.randomUUID());
      Local.SHARED.put(local.key(), new Local.Cargo(data, progress, new ConcurrentHashMap<>()));
      return local;
    }
    LongAccumulator iterations = spark.longAccumulator("Puck progress");
    Heartbeats listener = new Heartbeats(iterations.id(), progress);
    spark.addSparkListener(listener);
    return new Remote(
        JavaSparkContext.fromSparkContext(spark).broadcast(data), iterations, listener);
  }

  /**
   * Tasks in the driver's JVM share objects with it, where a broadcast or a result would be copied
   * as bytes.
   */
  record Local(UUID key) implements TaskChannel {
    private static final Map<UUID, Cargo> SHARED = new ConcurrentHashMap<>();

    private record Cargo(Object data, Progress.Sink progress, Map<Integer, Object> results) {}

    @Override
    public byte[] send(int chain, Serializable result) {
      cargo().results().put(chain, result);
      return new byte[0];
    }

    @Override
    public Object receive(int chain, byte[] bytes) {
      return requireNonNull(cargo().results().remove(chain));
    }

    @Override
    public Object data() {
      return cargo().data();
    }

    @Override
    public IntConsumer reporter(int chain) {
      return cargo().progress().of(chain);
    }

    @Override
    public void release(SparkContext spark) {
      SHARED.remove(key);
    }

    private Cargo cargo() {
      return requireNonNull(SHARED.get(key), "The fit is over");
    }
  }

  /** One broadcast, and an accumulator that each task sets for itself. */
  final class Remote implements TaskChannel {
    private static final long serialVersionUID = 1;

    private final Broadcast<Serializable> broadcast;
    private final LongAccumulator iterations;
    private final transient Heartbeats listener;

    private Remote(
        Broadcast<Serializable> broadcast, LongAccumulator iterations, Heartbeats listener) {
      this.broadcast = broadcast;
      this.iterations = iterations;
      this.listener = listener;
    }

    @Override
    public Object data() {
      return broadcast.value();
    }

    @Override
    public byte[] send(int chain, Serializable result) {
      return Parcel.pack(result);
    }

    @Override
    public Object receive(int chain, byte[] bytes) {
      return Parcel.unpack(bytes);
    }

    @Override
    public IntConsumer reporter(int chain) {
      return done ->
          iterations.add(((long) chain << Heartbeats.CHAIN_SHIFT) + done - iterations.sum());
    }

    @Override
    public void release(SparkContext spark) {
      spark.removeSparkListener(listener);
      if (!spark.isStopped()) {
        broadcast.destroy();
      }
    }
  }
}
