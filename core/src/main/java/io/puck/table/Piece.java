package io.puck.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** Consecutive rows on their way to a shard. */
public final class Piece implements Serializable {
  private static final long serialVersionUID = 1;

  public final int shard;

  /** The rows before these in the shard. */
  public final int start;

  public final Slice slice;

  private Piece(int shard, int start, Slice slice) {
    this.shard = shard;
    this.start = start;
    this.slice = slice;
  }

  /** Cuts a slice, which has {@code first} rows before it, where the shards meet. */
  static List<Piece> cut(Slice slice, int first, int rowsEach) {
    List<Piece> pieces = new ArrayList<>();
    for (int from = 0; from < slice.rows(); ) {
      int start = (first + from) % rowsEach;
      int length = Math.min(slice.rows() - from, rowsEach - start);
      pieces.add(
          new Piece(
              (first + from) / rowsEach,
              start,
              length == slice.rows() ? slice : slice.range(from, from + length)));
      from += length;
    }
    return pieces;
  }
}
