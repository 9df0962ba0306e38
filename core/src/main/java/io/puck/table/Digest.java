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
      if (codes[column].length == 0) {
        addNumbers(numbers[column], hashes);
      } else {
        addCells(
            numbers[column],
            codes[column],
            Arrays.stream(words[column]).mapToLong(Digest::hash).toArray(),
            hashes);
      }
    }
    long hash = 0;
    long order = 0;
    for (long row : hashes) {
      hash += row;
      order = order * BASE + row;
    }
    return new Digest(rows, hash, order);
  }

  private static void addNumbers(double[] numbers, long[] hashes) {
    for (int row = 0; row < hashes.length; row++) {
      hashes[row] = mix(hashes[row] + bits(numbers[row]));
    }
  }

  private static void addCells(double[] numbers, int[] codes, long[] wordHashes, long[] hashes) {
    for (int row = 0; row < hashes.length; row++) {
      hashes[row] =
          mix(hashes[row] + (codes[row] < 0 ? bits(numbers[row]) : wordHashes[codes[row]]));
    }
  }

  /** Adding zero makes -0.0 hash as 0.0. */
  private static long bits(double number) {
    return Double.doubleToLongBits(number + 0.0);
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
