package io.puck.spark.input;

import io.puck.table.Chunks;
import io.puck.table.PairwiseFold;
import io.puck.table.PairwiseFold.Node;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Iterator;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Shards that are cached on the executors: in memory, and on disk where that runs out. */
final class SparkShards<S> implements Shards<S> {
  /** The results of more partitions than this are merged in runs on the executors first. */
  private static final int MOST_COLLECTED = 128;

  private final JavaRDD<Tuple2<Integer, S>> shards;
  private final int count;

  /** Each shard comes with its number. */
  SparkShards(JavaRDD<Tuple2<Integer, S>> shards, int count) {
    this.shards = shards.persist(StorageLevel.MEMORY_AND_DISK());
    this.count = count;
  }

  @Override
  public <R extends Serializable> R fold(Extract<S, R> extract, Chunks.Merge<R> merge) {
    int all = count;
    JavaPairRDD<Long, byte[]> branches =
        shards.mapPartitionsToPair(
            each ->
                Jobs.cancellable(
                    () ->
                        packed(
                            merged(
                                each,
                                shard ->
                                    new Node<>(0, shard._1(), extract.of(shard._2(), shard._1())),
                                all,
                                merge))));
    if (shards.getNumPartitions() > MOST_COLLECTED) {
      long run = Long.highestOneBit(Math.max(1, all / (long) Math.sqrt(shards.getNumPartitions())));
      branches =
          branches
              .partitionBy(new Runs(run, (int) ((all - 1) / run + 1)))
              .values()
              .mapPartitionsToPair(each -> packed(merged(each, SparkShards::unpack, all, merge)));
    }
    return merged(
            Jobs.collect(branches.values(), () -> {}).iterator(), SparkShards::unpack, all, merge)
        .result();
  }

  private static <T, R extends Serializable> PairwiseFold<R> merged(
      Iterator<T> items, Function<T, Node<R>> node, int count, Chunks.Merge<R> merge) {
    PairwiseFold<R> fold = new PairwiseFold<>(count, merge);
    items.forEachRemaining(item -> fold.add(node.apply(item)));
    return fold;
  }

  private static Iterator<Tuple2<Long, byte[]>> packed(PairwiseFold<?> fold) {
    return fold.branches().stream()
        .map(node -> new Tuple2<>((long) node.first(), Parcel.pack(node)))
        .iterator();
  }

  @SuppressWarnings("unchecked")
  private static <R extends Serializable> Node<R> unpack(byte[] parcel) {
    return (Node<R>) Parcel.unpack(parcel);
  }

  @Override
  public void gather(ObjIntConsumer<S> sink) {
    shards.toLocalIterator().forEachRemaining(shard -> sink.accept(shard._2(), shard._1()));
  }

  @Override
  public void close() {
    if (!shards.context().isStopped()) {
      shards.unpersist(false);
    }
  }
}
