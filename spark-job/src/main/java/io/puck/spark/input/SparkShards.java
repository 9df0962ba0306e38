package io.puck.spark.input;

import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/** Shards that are cached on the executors: in memory, and on disk where that runs out. */
final class SparkShards<S> implements Shards<S> {
  /** The terms of more shards than this are added up in runs on the executors first. */
  private static final int MOST_COLLECTED = 64;

  private final JavaRDD<S> shards;

  /** Each partition is one shard. */
  SparkShards(JavaRDD<S> shards) {
    this.shards = shards.persist(StorageLevel.MEMORY_AND_DISK());
  }

  @Override
  public double[][] sums(List<Term<S>> terms) {
    JavaRDD<double[][]> parts =
        shards.map(shard -> Jobs.cancellable(() -> Shards.evaluate(terms, shard)));
    return Jobs.collect(parts.getNumPartitions() > MOST_COLLECTED ? inRuns(parts) : parts, () -> {})
        .stream()
        .reduce(Shards::add)
        .orElseThrow();
  }

  /** Spark's own tree would add them in their order of arrival. */
  private static JavaRDD<double[][]> inRuns(JavaRDD<double[][]> parts) {
    int run = (int) Math.sqrt(parts.getNumPartitions());
    return parts
        .mapToPair(part -> new Tuple2<>((long) TaskContext.getPartitionId(), part))
        .repartitionAndSortWithinPartitions(new Runs(run, (parts.getNumPartitions() - 1) / run + 1))
        .mapPartitions(
            each -> {
              double[][] sums = each.next()._2();
              each.forEachRemaining(part -> Shards.add(sums, part._2()));
              return Collections.singleton(sums).iterator();
            });
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> List<R> extract(Extract<S, R> extract) {
    return Jobs.collect(
            shards.map(shard -> Parcel.pack(extract.of(shard, TaskContext.getPartitionId()))),
            () -> {})
        .stream()
        .map(parcel -> (R) Parcel.unpack(parcel))
        .toList();
  }

  @Override
  public void close() {
    if (!shards.context().isStopped()) {
      shards.unpersist(false);
    }
  }
}
