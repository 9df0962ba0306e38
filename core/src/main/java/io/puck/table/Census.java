package io.puck.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** What one chunk holds. */
public final class Census implements Serializable {
  private static final long serialVersionUID = 1;

  private final Origin origin;
  private final Digest digest;
  final int completeRows;
  final boolean byValue;
  final ColumnCensus[] columns;

  public Census(Chunk chunk) {
    int[] complete = chunk.completeRows();
    this.origin = chunk.origin;
    this.digest = chunk.digest();
    this.completeRows = complete.length;
    this.byValue = chunk.byValue;
    this.columns = new ColumnCensus[chunk.numbers.length];
    Arrays.setAll(columns, column -> ColumnCensus.of(chunk, column, complete));
  }

  public Origin origin() {
    return origin;
  }

  public Digest digest() {
    return digest;
  }

  public int rows() {
    return (int) digest.rows();
  }

  /** That of all their rows, in this order. */
  public static Digest digest(List<Census> censuses) {
    return censuses.stream().map(census -> census.digest).reduce(Digest.EMPTY, Digest::then);
  }
}
