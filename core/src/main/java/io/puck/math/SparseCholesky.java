package io.puck.math;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The Cholesky factorisation A = L L' of matrices with one pattern of zeros, and its derivative. A
 * matrix is an array of the entries of its lower triangle that L has, column by column, each
 * column's diagonal first. The last rows, its border, are full.
 */
public final class SparseCholesky implements Serializable {
  private static final long serialVersionUID = 1;

  private final int[] starts;
  private final int[] rows;

  /**
   * For each column and each pair of its entries below the diagonal, the entry that they update.
   */
  private final int[] updated;

  private SparseCholesky(int[] starts, int[] rows, int updates) {
    this.starts = starts;
    this.rows = rows;
    this.updated = new int[updates];
    int next = 0;
    for (int j = 0; j < size(); j++) {
      for (int a = starts[j] + 1; a < starts[j + 1]; a++) {
        for (int b = a; b < starts[j + 1]; b++) {
          updated[next++] = index(rows[b], rows[a]);
        }
      }
    }
  }

  /** Names an entry of the lower triangle. */
  public static long entry(int row, int column) {
    return (long) column << Integer.SIZE | row;
  }

  /**
   * Finds the fill-in, in the order given. Empty if a factorisation would take more updates.
   *
   * @param entries those of A that are below the diagonal and above the border, sorted
   */
  public static Optional<SparseCholesky> of(
      int size, int border, long[] entries, long mostUpdates) {
    List<@Nullable TreeSet<Integer>> inherited = new ArrayList<>(Collections.nCopies(size, null));
    IntStream.Builder rows = IntStream.builder();
    int[] starts = new int[size + 1];
    long updates = 0;
    int next = 0;
    for (int j = 0; j < size; j++) {
      TreeSet<Integer> below = Objects.requireNonNullElseGet(inherited.set(j, null), TreeSet::new);
      for (; next < entries.length && entries[next] >> Integer.SIZE == j; next++) {
        below.add((int) entries[next]);
      }
      int firstFull = Math.max(j + 1, size - border);
      long count = below.size() + (long) size - firstFull;
      updates += count * (count + 1) / 2;
      if (updates > mostUpdates) {
        return Optional.empty();
      }
      rows.add(j);
      below.forEach(rows::add);
      IntStream.range(firstFull, size).forEach(rows::add);
      starts[j + 1] = starts[j] + 1 + (int) count;
      // Eliminating a column joins its other rows to the first of them.
      if (below.size() > 1) {
        int parent = requireNonNull(below.pollFirst());
        TreeSet<Integer> earlier = inherited.set(parent, below);
        below.addAll(earlier == null ? List.of() : earlier);
      }
    }
    return Optional.of(new SparseCholesky(starts, rows.build().toArray(), (int) updates));
  }

  public int size() {
    return starts.length - 1;
  }

  /** The length of a matrix. */
  public int entries() {
    return rows.length;
  }

  /** A copy of where each column starts, and then of where the last one ends. */
  public int[] starts() {
    return starts.clone();
  }

  /** A copy of each entry's row. */
  public int[] rows() {
    return rows.clone();
  }

  /** Where an entry of the lower triangle is kept. */
  public int index(int row, int column) {
    int inBorder = starts[column + 1] - (size() - row);
    return inBorder >= starts[column] && rows[inBorder] == row
        ? inBorder
        : Arrays.binarySearch(rows, starts[column], starts[column + 1], row);
  }

  /**
   * Overwrites A with L, and returns the log of L's determinant: NaN unless A is positive definite.
   */
  public double factorise(double[] matrix) {
    double logDeterminant = 0;
    double product = 1;
    int next = 0;
    for (int j = 0; j < size(); j++) {
      int end = starts[j + 1];
      double pivot = Math.sqrt(matrix[starts[j]]);
      matrix[starts[j]] = pivot;
      product *= pivot;
      if (!(product > 1e-100 && product < 1e100)) {
        logDeterminant += Math.log(product);
        product = 1;
      }
      double inverse = 1 / pivot;
      for (int a = starts[j] + 1; a < end; a++) {
        matrix[a] *= inverse;
      }
      for (int a = starts[j] + 1; a < end; a++) {
        double factor = matrix[a];
        for (int b = a; b < end; b++) {
          matrix[updated[next++]] -= factor * matrix[b];
        }
      }
    }
    return logDeterminant + Math.log(product);
  }

  /**
   * Overwrites the slopes of a function by L with its slopes by A, plus those of minus log det L.
   */
  public void reverse(double[] factor, double[] slopes) {
    int next = updated.length;
    for (int j = size() - 1; j >= 0; j--) {
      int diagonal = starts[j];
      int end = starts[j + 1];
      for (int a = end - 1; a > diagonal; a--) {
        double sum = 0;
        for (int b = end - 1; b >= a; b--) {
          double later = slopes[updated[--next]];
          sum += later * factor[b];
          slopes[b] -= later * factor[a];
        }
        slopes[a] -= sum;
      }
      double inverse = 1 / factor[diagonal];
      double byPivot = slopes[diagonal] - inverse;
      for (int a = diagonal + 1; a < end; a++) {
        slopes[a] *= inverse;
        byPivot -= slopes[a] * factor[a];
      }
      slopes[diagonal] = 0.5 * byPivot * inverse;
    }
  }

  /** Overwrites x with L^-1 x. */
  public void forwardSolve(double[] factor, double[] x) {
    for (int j = 0; j < size(); j++) {
      double solved = x[j] / factor[starts[j]];
      x[j] = solved;
      for (int a = starts[j] + 1; a < starts[j + 1]; a++) {
        x[rows[a]] -= factor[a] * solved;
      }
    }
  }

  /** Overwrites x with L'^-1 x. */
  public void backSolve(double[] factor, double[] x) {
    for (int j = size() - 1; j >= 0; j--) {
      double sum = x[j];
      for (int a = starts[j] + 1; a < starts[j + 1]; a++) {
        sum -= factor[a] * x[rows[a]];
      }
      x[j] = sum / factor[starts[j]];
    }
  }

  /** Writes A x. */
  public void multiply(double[] matrix, double[] x, double[] result) {
    Arrays.fill(result, 0);
    for (int j = 0; j < size(); j++) {
      double sum = matrix[starts[j]] * x[j];
      for (int a = starts[j] + 1; a < starts[j + 1]; a++) {
        sum += matrix[a] * x[rows[a]];
        result[rows[a]] += matrix[a] * x[j];
      }
      result[j] += sum;
    }
  }

  /** Writes the entries of -(a b' + c d'). */
  public void negatedProducts(double[] a, double[] b, double[] c, double[] d, double[] matrix) {
    for (int j = 0; j < size(); j++) {
      for (int at = starts[j]; at < starts[j + 1]; at++) {
        matrix[at] = -a[rows[at]] * b[j] - c[rows[at]] * d[j];
      }
    }
  }
}
