package io.puck.table;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What one chunk holds.
 *
 * @param hash the sum of its rows' hashes, which no order or split of the rows changes
 * @param order a polynomial in the same, which their order does change
 */
record Census(
    Origin origin, int rows, int completeRows, long hash, long order, List<ColumnCensus> columns)
    implements Serializable {
  private static final long BASE = 0x9e3779b97f4a7c15L;

  /** The {@link #order} of some rows and then these. */
  long orderAfter(long before) {
    long power = BASE;
    for (int left = rows; left > 0; left >>= 1, power *= power) {
      before *= (left & 1) == 1 ? power : 1;
    }
    return before + order;
  }

  static Census of(Chunk chunk) {
    int[] complete = chunk.completeRows();
    List<ColumnCensus> columns = new ArrayList<>();
    long[] hashes = new long[chunk.rows];
    for (int column = 0; column < chunk.numbers.length; column++) {
      columns.add(ColumnCensus.of(chunk, column, complete));
      long[] wordHashes = Arrays.stream(chunk.words[column]).mapToLong(Census::hash).toArray();
      for (int row = 0; row < chunk.rows; row++) {
        int code = chunk.code(column, row);
        // Adding zero makes -0.0 hash as 0.0.
        long cell =
            code < 0 ? Double.doubleToLongBits(chunk.numbers[column][row] + 0.0) : wordHashes[code];
        hashes[row] = mix(hashes[row] + cell);
      }
    }
    return new Census(
        chunk.origin,
        chunk.rows,
        complete.length,
        Arrays.stream(hashes).sum(),
        Arrays.stream(hashes).reduce(0, (all, row) -> all * BASE + row),
        columns);
  }

  private static long hash(String word) {
    String spelling = Cells.isLogical(word) ? Column.Type.LOGICAL.label(word) : word;
    long hash = spelling.length();
    for (int i = 0; i < spelling.length(); i++) {
      hash = mix(hash + spelling.charAt(i));
    }
    return hash;
  }

  /** SplitMix64's output function. Run folders store these hashes, so it must never change. */
  private static long mix(long x) {
    x += 0x9e3779b97f4a7c15L;
    x = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    x = (x ^ (x >>> 27)) * 0x94d049bb133111ebL;
    return x ^ (x >>> 31);
  }
}
