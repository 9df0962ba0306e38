package io.puck.spark.input;

import io.puck.table.Census;
import io.puck.table.ChangedException;
import io.puck.table.Chunk;
import io.puck.table.Chunks;
import io.puck.table.Digest;
import io.puck.table.Origin;
import io.puck.table.Piece;
import io.puck.table.Sharding;
import io.puck.table.Shards;
import io.puck.table.Slice;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Chunks that are read once and kept on the executors' disks, which leaves the heap to the design.
 * Spark reads a lost one again, so each later pass checks every chunk against the first.
 */
public final class SparkChunks implements Chunks {
  private static final long LARGEST_BATCH = 256L << 20;

  private final JavaRDD<Chunk> chunks;
  private final boolean fileOrder;
  private @Nullable Found found;

  /** What the first pass found: each chunk in row order, and its partition. */
  private record Found(List<Census> censuses, List<Integer> partitions, Expected expected) {}

  /** A chunk and its position in row order. */
  private record Positioned(Chunk chunk, int position) {}

  /** By partition and then in its order, each chunk's digest and position. */
  private record Expected(List<List<Digest>> digests, List<List<Integer>> positions, String version)
      implements Serializable {
    Iterator<Positioned> check(int partition, Iterator<Chunk> chunks) {
      List<Digest> own = digests.get(partition);
      return new Iterator<>() {
        private int index;

        @Override
        public boolean hasNext() {
          require(chunks.hasNext() == (index < own.size()));
          return index < own.size();
        }

        @Override
        public Positioned next() {
          require(hasNext());
          Chunk chunk = chunks.next();
          require(chunk.digest().equals(own.get(index)));
          return new Positioned(chunk, positions.get(partition).get(index++));
        }
      };
    }

    private void require(boolean same) {
      if (!same) {
        throw new ChangedException(
            "Spark lost some rows, and they came back changed or in another order", version);
      }
    }
  }

  /** Rows are in the order of their files if {@code fileOrder}, and otherwise of the partitions. */
  SparkChunks(JavaRDD<Chunk> chunks, boolean fileOrder) {
    this.chunks = chunks.persist(StorageLevel.DISK_ONLY());
    this.fileOrder = fileOrder;
  }

  @Override
  public List<Census> census() {
    return found().censuses;
  }

  private Found found() {
    if (found == null) {
      found = firstPass();
    }
    return found;
  }

  private Found firstPass() {
    List<byte[]> parcels =
        Jobs.collect(
            chunks.mapPartitions(
                each -> {
                  List<Census> own = new ArrayList<>();
                  each.forEachRemaining(chunk -> own.add(new Census(chunk)));
                  return List.of(Parcel.pack(own.toArray(Census[]::new))).iterator();
                }),
            () -> {});
    record Entry(int partition, Census census) {}
    List<Entry> entries = new ArrayList<>();
    List<List<Digest>> digests = new ArrayList<>();
    List<List<Integer>> positions = new ArrayList<>();
    for (byte[] parcel : parcels) {
      List<Census> own = List.of((Census[]) Parcel.unpack(parcel));
      own.forEach(census -> entries.add(new Entry(digests.size(), census)));
      digests.add(own.stream().map(Census::digest).toList());
      positions.add(new ArrayList<>());
    }
    List<Entry> ordered = new ArrayList<>(entries);
    if (fileOrder) {
      ordered.sort(Comparator.comparing(entry -> entry.census.origin(), Origin.FILE_ORDER));
    }
    Map<Entry, Integer> places = new HashMap<>();
    ordered.forEach(entry -> places.put(entry, places.size()));
    entries.forEach(entry -> positions.get(entry.partition).add(places.get(entry)));
    List<Census> censuses = ordered.stream().map(Entry::census).toList();
    return new Found(
        censuses,
        ordered.stream().map(Entry::partition).toList(),
        new Expected(digests, positions, Census.digest(censuses).fingerprint()));
  }

  /** Work on one partition's chunks. */
  private interface Pass<T> extends Serializable {
    Iterator<T> apply(Iterator<Positioned> chunks);
  }

  /** The only way to the chunks, after the first pass. */
  private <T> JavaRDD<T> pass(Pass<T> pass) {
    Expected expected = found().expected;
    return chunks.mapPartitionsWithIndex(
        (partition, each) -> pass.apply(expected.check(partition, each)), false);
  }

  /** Values from each chunk, which stay where they are made. */
  public <T> JavaRDD<T> flatMap(Placed<List<T>> task) {
    return pass(
        each ->
            Spread.flatten(each, placed -> task.apply(placed.chunk, placed.position).iterator()));
  }

  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> List<R> mapPlaced(Placed<R> task) {
    return Jobs.collect(
            flatMap(
                (chunk, position) ->
                    List.of(new Tuple2<>(position, Parcel.pack(task.apply(chunk, position))))),
            () -> {})
        .stream()
        .sorted(Comparator.comparing(Tuple2::_1))
        .map(pair -> (R) Parcel.unpack(pair._2()))
        .toList();
  }

  /** Keyed values from each chunk. */
  public <K, V> JavaPairRDD<K, V> scatter(Placed<List<Tuple2<K, V>>> task) {
    return JavaPairRDD.fromJavaRDD(flatMap(task));
  }

  @Override
  public <S> Shards<S> shard(Sharding<S> sharding) {
    List<Integer> partitions = found().partitions;
    int count = chunks.getNumPartitions();
    // A shard is made where its first row is, so only the rows at a partition's edge are shuffled.
    int[] owners = new int[sharding.count()];
    for (int position = partitions.size() - 1; position >= 0; position--) {
      int partition = partitions.get(position);
      sharding.shardsOf(position).forEach(shard -> owners[shard] = partition);
    }
    BitSet givers = new BitSet();
    int[] giving = new int[count];
    for (int position = 0; position < partitions.size(); position++) {
      int partition = partitions.get(position);
      if (sharding.shardsOf(position).anyMatch(shard -> owners[shard] != partition)) {
        givers.set(position);
        giving[partition]++;
      }
    }
    JavaRDD<Tuple2<Long, Piece>> leaving =
        pass(
            each -> {
              int own = TaskContext.getPartitionId();
              return Spread.flatten(
                  firstFew(each, givers::get, giving[own]),
                  placed ->
                      sharding.cut(placed.chunk, placed.position).stream()
                          .filter(piece -> owners[piece.shard] != own)
                          .map(piece -> new Tuple2<>((long) owners[piece.shard], piece))
                          .iterator());
            });
    JavaRDD<List<Piece>> staying =
        pass(
            each ->
                Spread.flatten(
                    each,
                    placed -> List.of(sharding.cut(placed.chunk, placed.position)).iterator()));
    return new SparkShards<>(
        staying.zipPartitions(
            JavaPairRDD.fromJavaRDD(leaving).partitionBy(new Runs(1, count)).values(),
            (own, arriving) -> assemble(sharding, owners, own, arriving)),
        owners.length);
  }

  /** Each of a partition's shards with its number, as soon as it is finished. */
  private static <S> Iterator<Tuple2<Integer, S>> assemble(
      Sharding<S> sharding, int[] owners, Iterator<List<Piece>> own, Iterator<Piece> arriving) {
    int partition = TaskContext.getPartitionId();
    Sharding<S>.Workshop workshop =
        sharding
        .new Workshop(
            IntStream.range(0, owners.length).filter(shard -> owners[shard] == partition));
    List<Supplier<Iterator<Map<Integer, S>>>> stages =
        List.of(
            () -> Spread.flatten(own, pieces -> List.of(workshop.add(pieces)).iterator()),
            () ->
                Spread.flatten(arriving, piece -> List.of(workshop.add(List.of(piece))).iterator()),
            () -> List.of(workshop.rest()).iterator());
    return Spread.flatten(
        Spread.flatten(stages.iterator(), Supplier::get),
        finished ->
            finished.entrySet().stream()
                .map(each -> new Tuple2<>(each.getKey(), each.getValue()))
                .iterator());
  }

  /**
   * The chunks at wanted positions, of which there are a known number. It reads no further than the
   * last.
   */
  private static Iterator<Positioned> firstFew(
      Iterator<Positioned> chunks, IntPredicate wanted, long count) {
    return Stream.generate(chunks::next)
        .filter(each -> wanted.test(each.position))
        .limit(count)
        .iterator();
  }

  /** Merges within each partition, so that the driver never holds a result for every chunk. */
  @Override
  @SuppressWarnings("unchecked")
  public <R extends Serializable> R reduce(Task<R> task, Merge<R> merge) {
    JavaRDD<byte[]> merged =
        pass(
            each -> {
              R all = null;
              while (each.hasNext()) {
                R own = task.apply(each.next().chunk);
                all = all == null ? own : merge.apply(all, own);
              }
              return (all == null ? List.<byte[]>of() : List.of(Parcel.pack(all))).iterator();
            });
    return (R)
        Parcel.unpack(
            merged.reduce(
                (a, b) -> Parcel.pack(merge.apply((R) Parcel.unpack(a), (R) Parcel.unpack(b)))));
  }

  /** Collects in batches that stay well inside the driver's heap and its limit on results. */
  @Override
  public void gather(int count, Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
    long limit =
        Math.min(
            LARGEST_BATCH,
            Math.min(
                Runtime.getRuntime().maxMemory() / 40,
                Sources.maxResultSize(chunks.context()) / 2));
    List<Census> censuses = census().subList(0, count);
    long bytes = 0;
    for (int from = 0, position = 0; position < censuses.size(); position++) {
      bytes += censuses.get(position).rows() * bytesPerRow;
      if (position == censuses.size() - 1
          || bytes + censuses.get(position + 1).rows() * bytesPerRow > limit) {
        collect(task, from, position + 1, sink);
        from = position + 1;
        bytes = 0;
      }
    }
  }

  /** The chunks in a range of positions. */
  private void collect(Task<Slice> task, int from, int to, ObjIntConsumer<Slice> sink) {
    Map<Integer, Long> counts =
        found().partitions.subList(from, to).stream()
            .collect(Collectors.groupingBy(partition -> partition, Collectors.counting()));
    JavaRDD<Tuple2<Integer, Slice>> slices =
        pass(
            each ->
                Spread.flatten(
                    firstFew(
                        each,
                        position -> position >= from && position < to,
                        counts.getOrDefault(TaskContext.getPartitionId(), 0L)),
                    placed ->
                        List.of(new Tuple2<>(placed.position, task.apply(placed.chunk)))
                            .iterator()));

    for (List<Tuple2<Integer, Slice>> part :
        slices.collectPartitions(counts.keySet().stream().mapToInt(Integer::intValue).toArray())) {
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
