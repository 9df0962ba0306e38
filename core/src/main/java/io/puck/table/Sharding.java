package io.puck.table;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * How a table's complete rows are cut into shards of a fixed number of them.
 *
 * @param starts the complete rows before each chunk, and then those of them all
 * @param task makes a chunk's columns
 */
public record Sharding<S>(int[] starts, int rowsEach, Chunks.Task<Slice> task, Assembly<S> assembly)
    implements Serializable {
  /** Makes a shard of its pieces, which come in any order. */
  public interface Assembly<S> extends Serializable {
    S blank(int rows);

    void add(S shard, Piece piece);

    /** A shard is not {@code whole} if the slice of one of its chunks failed. */
    S finish(S shard, boolean whole);
  }

  public int count() {
    return (starts[starts.length - 1] - 1) / rowsEach + 1;
  }

  /** The shards that have rows of a chunk. */
  public IntStream shardsOf(int chunk) {
    return starts[chunk] == starts[chunk + 1]
        ? IntStream.empty()
        : IntStream.rangeClosed(starts[chunk] / rowsEach, (starts[chunk + 1] - 1) / rowsEach);
  }

  public List<Piece> cut(Chunk chunk, int position) {
    return Piece.cut(task.apply(chunk), starts[position], rowsEach);
  }

  /** Some shards that are being made. */
  public final class Workshop {
    private final TreeMap<Integer, S> begun = new TreeMap<>();
    private final Map<Integer, Integer> lacking = new TreeMap<>();

    public Workshop(IntStream shards) {
      shards.forEach(
          shard ->
              lacking.put(shard, Math.min(rowsEach, starts[starts.length - 1] - shard * rowsEach)));
    }

    /** Takes the pieces of these shards, and returns those that are now finished, by number. */
    public Map<Integer, S> add(List<Piece> pieces) {
      Map<Integer, S> finished = new TreeMap<>();
      for (Piece piece : pieces) {
        Integer rows = lacking.get(piece.shard);
        if (rows != null) {
          assembly.add(begun.computeIfAbsent(piece.shard, shard -> assembly.blank(rows)), piece);
          lacking.put(piece.shard, rows - piece.slice.rows());
          if (rows == piece.slice.rows()) {
            lacking.remove(piece.shard);
            finished.put(
                piece.shard, assembly.finish(requireNonNull(begun.remove(piece.shard)), true));
          }
        }
      }
      return finished;
    }

    /** Those that still lack rows. */
    public Map<Integer, S> rest() {
      Map<Integer, S> rest = new TreeMap<>();
      lacking.keySet().forEach(shard -> rest.put(shard, assembly.finish(assembly.blank(1), false)));
      return rest;
    }
  }
}
