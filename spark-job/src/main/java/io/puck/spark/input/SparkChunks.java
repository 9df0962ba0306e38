package io.puck.spark.input;

import static java.util.Objects.requireNonNull;

import io.puck.table.Chunk;
import io.puck.table.Chunks;
import io.puck.table.Origin;
import io.puck.table.Piece;
import io.puck.table.Shards;
import io.puck.table.Slice;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.ObjIntConsumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * Chunks that are read once and kept on the executors' disks, which leaves the heap to the design.
 */
public final class SparkChunks implements Chunks {
  private static final long LARGEST_BATCH = 256L << 20;

  private final JavaRDD<Chunk> chunks;
  private final boolean fileOrder;

  /** Every chunk in row order, as of the last {@link #map}. */
  private List<Address> addresses = List.of();

  private record Address(int partition, int index, int rows, Origin origin)
      implements Serializable {}

  private record Answer<R>(Address address, R value) implements Serializable {}

  /** Rows are in the order of their files if {@code fileOrder}, and otherwise of the partitions. */
  SparkChunks(JavaRDD<Chunk> chunks, boolean fileOrder) {
    this.chunks = chunks.persist(StorageLevel.DISK_ONLY());
    this.fileOrder = fileOrder;
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> List<R> map(Task<R> task) {
    List<byte[]> parcels =
        chunks
            .mapPartitionsWithIndex(
                (partition, each) -> {
                  ArrayList<Answer<R>> answers = new ArrayList<>();
                  each.forEachRemaining(
                      chunk ->
                          answers.add(
                              new Answer<>(
                                  new Address(
                                      partition, answers.size(), chunk.rows(), chunk.origin()),
                                  task.apply(chunk))));
                  return List.of(Parcel.pack(answers)).iterator();
                },
                false)
            .collect();
    List<Answer<R>> answers = new ArrayList<>();
    parcels.forEach(parcel -> answers.addAll((List<Answer<R>>) Parcel.unpack(parcel)));
    if (fileOrder) {
      answers.sort(Comparator.comparing(answer -> answer.address().origin(), Origin.FILE_ORDER));
    }
    addresses = answers.stream().map(Answer::address).toList();
    return answers.stream().map(Answer::value).toList();
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> List<R> mapPlaced(Placed<R> task) {
    return Jobs.collect(
            scatter(
                    (chunk, position) ->
                        List.of(new Tuple2<>(position, Parcel.pack(task.apply(chunk, position)))))
                .map(pair -> pair),
            () -> {})
        .stream()
        .sorted(Comparator.comparing(Tuple2::_1))
        .map(pair -> (R) Parcel.unpack(pair._2()))
        .toList();
  }

  /** Keyed values from each chunk. One that {@link #map} did not see has the position -1. */
  public <K, V> JavaPairRDD<K, V> scatter(Placed<List<Tuple2<K, V>>> task) {
    Map<List<Integer>, Integer> positions = new HashMap<>();
    addresses.forEach(
        address -> positions.put(List.of(address.partition(), address.index()), positions.size()));
    return JavaPairRDD.fromJavaRDD(
        chunks.mapPartitionsWithIndex(
            (partition, each) -> placed(partition, each, positions, task), false));
  }

  private static <T> Iterator<T> placed(
      int partition,
      Iterator<Chunk> each,
      Map<List<Integer>, Integer> positions,
      Placed<List<T>> task) {
    return new Iterator<>() {
      private int index;
      private Iterator<T> current = Collections.emptyIterator();

      @Override
      public boolean hasNext() {
        while (!current.hasNext() && each.hasNext()) {
          current =
              task.apply(each.next(), positions.getOrDefault(List.of(partition, index++), -1))
                  .iterator();
        }
        if (!current.hasNext() && positions.containsKey(List.of(partition, index))) {
          throw Table.changed();
        }
        return current.hasNext();
      }

      @Override
      public T next() {
        return current.next();
      }
    };
  }

  @Override
  public <S> Shards<S> shard(Placed<List<Piece>> cut, int count, Assembly<S> assembly) {
    return new SparkShards<>(
        scatter(
                (chunk, position) ->
                    cut.apply(chunk, position).stream()
                        .map(piece -> new Tuple2<>((long) piece.shard, piece))
                        .toList())
            .partitionBy(new Runs(1, count))
            .values()
            .mapPartitionsWithIndex(
                (shard, pieces) -> List.of(assembly.apply(shard, pieces)).iterator(), false));
  }

  JavaRDD<Chunk> rdd() {
    return chunks;
  }

  /** Merges within each partition, so that the driver never holds a result for every chunk. */
  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> R reduce(Task<R> task, Merge<R> merge) {
    return (R)
        Parcel.unpack(
            chunks
                .mapPartitions(
                    each -> {
                      R all = null;
                      while (each.hasNext()) {
                        all =
                            all == null
                                ? task.apply(each.next())
                                : merge.apply(all, task.apply(each.next()));
                      }
                      return (all == null ? List.<byte[]>of() : List.of(Parcel.pack(all)))
                          .iterator();
                    })
                .reduce(
                    (a, b) ->
                        Parcel.pack(merge.apply((R) Parcel.unpack(a), (R) Parcel.unpack(b)))));
  }

  /** Collects in batches that stay well inside the driver's heap and its limit on results. */
  @Override
  public void gather(Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
    long limit =
        Math.min(
            LARGEST_BATCH,
            Math.min(
                Runtime.getRuntime().maxMemory() / 40,
                Sources.maxResultSize(chunks.context()) / 2));
    HashMap<Integer, Map<Integer, Integer>> batch = new HashMap<>();
    long bytes = 0;
    for (int position = 0; position < addresses.size(); position++) {
      Address address = addresses.get(position);
      batch
          .computeIfAbsent(address.partition(), partition -> new HashMap<>())
          .put(address.index(), position);
      bytes += address.rows() * bytesPerRow;
      if (bytes >= limit || position == addresses.size() - 1) {
        collect(task, batch, sink);
        batch = new HashMap<>();
        bytes = 0;
      }
    }
  }

  /** The batch gives, by partition and then by index within it, each wanted chunk's position. */
  private void collect(
      Task<Slice> task, Map<Integer, Map<Integer, Integer>> batch, ObjIntConsumer<Slice> sink) {
    JavaRDD<Tuple2<Integer, Slice>> slices =
        chunks.mapPartitionsWithIndex(
            (partition, each) -> {
              Map<Integer, Integer> wanted = requireNonNull(batch.get(partition));
              List<Tuple2<Integer, Slice>> found = new ArrayList<>();
              for (int index = 0; found.size() < wanted.size(); index++) {
                Chunk chunk = each.next();
                Integer position = wanted.get(index);
                if (position != null) {
                  found.add(new Tuple2<>(position, task.apply(chunk)));
                }
              }
              return found.iterator();
            },
            false);
    for (List<Tuple2<Integer, Slice>> part :
        slices.collectPartitions(batch.keySet().stream().mapToInt(Integer::intValue).toArray())) {
      part.forEach(slice -> sink.accept(slice._2(), slice._1()));
    }
  }

  @Override
  public void close() {
    if (!chunks.context().isStopped()) {
      chunks.unpersist(false);
    }
  }
}
