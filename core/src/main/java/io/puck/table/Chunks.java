package io.puck.table;

import java.io.Serializable;
import java.util.List;
import java.util.function.ObjIntConsumer;

/** A table's chunks in row order. They may live on other machines, so functions go to them. */
public interface Chunks extends AutoCloseable {
  /** Work that is sent to each chunk. */
  @FunctionalInterface
  interface Task<R> extends Serializable {
    R apply(Chunk chunk);
  }

  /** Combines two results, and may change the first. */
  @FunctionalInterface
  interface Merge<R> extends Serializable {
    R apply(R first, R second);
  }

  /** The results of a task for all the chunks, merged in no set order. */
  default <R extends Serializable> R reduce(Task<R> task, Merge<R> merge) {
    return map(task).stream().reduce(merge::apply).orElseThrow();
  }

  /** The small result of a task for each chunk, in order. */
  <R extends Serializable> List<R> map(Task<R> task);

  /** Hands each chunk's slice and position to {@code sink}, in any order, holding few at once. */
  void gather(Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink);

  @Override
  void close();

  /** Chunks that are all in this JVM. */
  static Chunks inMemory(List<Chunk> chunks) {
    return new Chunks() {
      @Override
      public <R extends Serializable> List<R> map(Task<R> task) {
        return chunks.stream().map(task::apply).toList();
      }

      @Override
      public void gather(Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
        for (int i = 0; i < chunks.size(); i++) {
          sink.accept(task.apply(chunks.get(i)), i);
        }
      }

      @Override
      public void close() {}
    };
  }
}
