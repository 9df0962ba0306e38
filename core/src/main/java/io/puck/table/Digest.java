package io.puck.table;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Identifies some rows. Run folders store it, so how it is worked out must never change.
 *
 * @param hash the sum of the rows' hashes, which no order or split of the rows changes
 * @param order a polynomial in the same, which their order does change
 */
public record Digest(long rows, long hash, long order) implements Serializable {
  public static final Digest EMPTY = new Digest(0, 0, 0);

  private static final long BASE = 0x9e3779b97f4a7c15L;

  static Digest of(int rows, double[][] numbers, int[][] codes, String[][] words) {
    long[] hashes = new long[rows];
    for (int column = 0; column < numbers.length; column++) {
      long[] wordHashes = Arrays.stream(words[column]).mapToLong(Digest::hash).toArray();
      for (int row = 0; row < rows; row++) {
        int code = codes[column].length == 0 ? -1 : codes[column][row];
        // Adding zero makes -0.0 hash as 0.0.
        long cell =
            code < 0 ? Double.doubleToLongBits(numbers[column][row] + 0.0) : wordHashes[code];
        hashes[row] = mix(hashes[row] + cell);
      }
    }
    return new Digest(
        rows,
        Arrays.stream(hashes).sum(),
        Arrays.stream(hashes).reduce(0, (all, row) -> all * BASE + row));
  }

  /** That of these rows and then some more. */
  public Digest then(Digest more) {
    long before = order;
    long power = BASE;
    for (long left = more.rows; left > 0; left >>= 1, power *= power) {
      before *= (left & 1) == 1 ? power : 1;
    }
    return new Digest(rows + more.rows, hash + more.hash, before + more.order);
  }

  /** Identifies the rows in whatever order they come. */
  public String fingerprint() {
    return rows + "-" + HexFormat.of().toHexDigits(hash);
  }

  private static long hash(String word) {
    String spelling = Cells.isLogical(word) ? Column.Type.LOGICAL.label(word, false) : word;
    long hash = spelling.length();
    for (int i = 0; i < spelling.length(); i++) {
      hash = mix(hash + spelling.charAt(i));
    }
    return hash;
  }

  /** SplitMix64's output function. */
  private static long mix(long x) {
    x += 0x9e3779b97f4a7c15L;
    x = (x ^ (x >>> 30)) * 0xbf58476d1ce4e5b9L;
    x = (x ^ (x >>> 27)) * 0x94d049bb133111ebL;
    return x ^ (x >>> 31);
  }
}
