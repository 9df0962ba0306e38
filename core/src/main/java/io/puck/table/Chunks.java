package io.puck.table;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * A table's chunks in row order. They may live on other machines, so functions go to them. Every
 * pass finds the rows of the {@link #census}, or fails with a {@link ChangedException}.
 */
public interface Chunks extends AutoCloseable {
  /** Work that is sent to each chunk. */
  @FunctionalInterface
  interface Task<R> extends Serializable {
    R apply(Chunk chunk);
  }

  /** Work that also needs to know which chunk it has, counted from 0. */
  @FunctionalInterface
  interface Placed<R> extends Serializable {
    R apply(Chunk chunk, int position);
  }

  /** Combines two results, and may change the first. */
  @FunctionalInterface
  interface Merge<R> extends Serializable {
    R apply(R first, R second);
  }

  /** What the first pass found in each chunk. */
  List<Census> census();

  /** The results of a task for all the chunks, merged in no set order. */
  default <R extends Serializable> R reduce(Task<R> task, Merge<R> merge) {
    return map(task).stream().reduce(merge::apply).orElseThrow();
  }

  /** The small result of a task for each chunk, in order. */
  default <R extends Serializable> List<R> map(Task<R> task) {
    return mapPlaced((chunk, position) -> task.apply(chunk));
  }

  /** The same, for a task that needs to know which chunk it has. */
  <R extends Serializable> List<R> mapPlaced(Placed<R> task);

  /**
   * Regroups the rows into shards, which never pass through this JVM unless the chunks are here.
   */
  <S> Shards<S> shard(Sharding<S> sharding);

  /**
   * Hands the slice and position of each of the first chunks to {@code sink}, in any order, holding
   * few at once.
   */
  void gather(int count, Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink);

  @Override
  void close();

  /** Chunks that are all in this JVM. */
  static Chunks inMemory(List<Chunk> chunks) {
    return new Chunks() {
      @Override
      public List<Census> census() {
        return chunks.stream().map(Census::new).toList();
      }

      @Override
      public <R extends Serializable> List<R> mapPlaced(Placed<R> task) {
        return IntStream.range(0, chunks.size())
            .mapToObj(i -> task.apply(chunks.get(i), i))
            .toList();
      }

      @Override
      public <S> Shards<S> shard(Sharding<S> sharding) {
        Sharding<S>.Workshop workshop = sharding.new Workshop(IntStream.range(0, sharding.count()));
        Map<Integer, S> shards = new TreeMap<>();
        for (int i = 0; i < chunks.size(); i++) {
          shards.putAll(workshop.add(sharding.cut(chunks.get(i), i)));
        }
        shards.putAll(workshop.rest());
        return Shards.inMemory(List.copyOf(shards.values()));
      }

      @Override
      public void gather(
          int count, Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
        for (int i = 0; i < count; i++) {

          sink.accept(task.apply(chunks.get(i)), i);
        }
      }

      @Override
      public void close() {}
    };
  }
}
