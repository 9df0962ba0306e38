package io.puck.stan.runtime;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.SymmetricEigen;
import io.puck.math.Vectors;

/**
 * Dense linear algebra on values alone, in pooled space. Breeze would allocate at each call. Every
 * result is a new constant, unless a method says that it works in place.
 */
final class Algebra {
  /** Shorter columns are not worth a call of the kernel. */
  private static final int SHORT = 16;

  /** The same where one call takes all the columns of a matrix. */
  private static final int SHORT_IN_PRODUCT = 4;

  private final Pool pool;
  private final Kernel kernel = Kernels.fastest();
  private final double[] lanes = new double[Kernel.LANES];
  private final double[] one = new double[1];

  Algebra(Pool pool) {
    this.pool = pool;
  }

  double dot(double[] x, int from, double[] y, int to, int length) {
    if (length >= SHORT) {
      return Vectors.dot(x, from, y, to, length, lanes);
    }
    double sum = 0;
    for (int i = 0; i < length; i++) {
      sum += x[from + i] * y[to + i];
    }
    return sum;
  }

  void addScaled(double[] sum, int to, double factor, double[] x, int from, int length) {
    if (length >= SHORT) {
      one[0] = factor;
      kernel.addColumns(x, from, 0, one, 0, 1, sum, to, length);
      return;
    }
    for (int i = 0; i < length; i++) {
      sum[to + i] += factor * x[from + i];
    }
  }

  /** Adds the product of some rows of a with a column of b to {@code sum}. */
  void addRows(Tensor a, int from, int rows, double[] b, int first, double[] sum, int to) {
    if (rows >= SHORT || (rows >= SHORT_IN_PRODUCT && a.cols >= SHORT_IN_PRODUCT)) {
      kernel.addColumns(a.values, from, a.rows, b, first, a.cols, sum, to, rows);
      return;
    }
    for (int i = 0; i < rows; i++) {
      double total = sum[to + i];
      for (int k = 0; k < a.cols; k++) {
        total += a.values[from + i + k * a.rows] * b[first + k];
      }
      sum[to + i] = total;
    }
  }

  /** A B, as a value of the given kind. */
  Tensor product(Tensor a, Tensor b, int kind) {
    Tensor result = pool.of(kind, a.rows, b.cols, false).fill(0);
    for (int j = 0; j < b.cols; j++) {
      if (a.rows == 1) {
        result.values[j] = dot(a.values, 0, b.values, j * b.rows, b.rows);
      } else {
        addRows(a, 0, a.rows, b.values, j * b.rows, result.values, j * a.rows);
      }
    }
    return result;
  }

  /** A' B. */
  Tensor innerProduct(Tensor a, Tensor b) {
    if (a.rows < SHORT && b.cols > 1) {
      return product(transpose(a), b, Tensor.MATRIX);
    }
    Tensor result = pool.matrix(a.cols, b.cols, false);
    Tensor sums = pool.matrix(Kernel.LANES, a.cols, false);
    for (int j = 0; j < b.cols; j++) {
      if (a.rows >= SHORT) {
        kernel.addColumnProducts(
            a.values, 0, a.rows, a.cols, b.values, j * b.rows, a.rows, sums.fill(0).values);
      }
      for (int i = 0; i < a.cols; i++) {
        result.values[i + j * a.cols] =
            a.rows >= SHORT
                ? Kernel.total(sums.values, i)
                : dot(a.values, i * a.rows, b.values, j * b.rows, a.rows);
      }
    }
    return result;
  }

  /** A B'. */
  Tensor outerProduct(Tensor a, Tensor b) {
    return product(a, transpose(b), Tensor.MATRIX);
  }

  Tensor transpose(Tensor a) {
    Tensor result = pool.matrix(a.cols, a.rows, false);
    for (int j = 0; j < a.cols; j++) {
      for (int i = 0; i < a.rows; i++) {
        result.values[j + i * a.cols] = a.values[i + j * a.rows];
      }
    }
    return result;
  }

  Tensor identity(int n) {
    Tensor result = pool.matrix(n, n, false).fill(0);
    for (int i = 0; i < n; i++) {
      result.values[i * (n + 1)] = 1;
    }
    return result;
  }

  /** Overwrites a matrix with its Cholesky factor. False if it is not positive definite. */
  boolean cholesky(Tensor matrix) {
    int n = matrix.rows;
    double[] l = matrix.values;
    for (int j = 0; j < n; j++) {
      int diagonal = j * (n + 1);
      for (int k = 0; k < j; k++) {
        addScaled(l, diagonal, -l[j + k * n], l, j + k * n, n - j);
        l[k + j * n] = 0;
      }
      if (!(l[diagonal] > 0)) {
        return false;
      }
      l[diagonal] = Math.sqrt(l[diagonal]);
      double inverse = 1 / l[diagonal];
      for (int i = 1; i < n - j; i++) {
        l[diagonal + i] *= inverse;
      }
    }
    return true;
  }

  /** Overwrites B with the solution of L X = B, or of L' X = B. */
  void solveLower(Tensor lower, Tensor b, boolean transposed) {
    int n = lower.rows;
    double[] l = lower.values;
    double[] x = b.values;
    for (int start = 0; start < b.size; start += n) {
      for (int step = 0; step < n; step++) {
        int j = transposed ? n - 1 - step : step;
        int diagonal = j * (n + 1);
        if (transposed) {
          x[start + j] -= dot(l, diagonal + 1, x, start + j + 1, n - j - 1);
        }
        x[start + j] /= l[diagonal];
        if (!transposed) {
          addScaled(x, start + j + 1, -x[start + j], l, diagonal + 1, n - j - 1);
        }
      }
    }
  }

  /** Overwrites a matrix with its LU factors, and returns the row that each step swapped in. */
  Tensor factorise(Tensor matrix) {
    int n = matrix.rows;
    double[] a = matrix.values;
    Tensor pivots = pool.vector(n, false);
    for (int k = 0; k < n; k++) {
      int pivot = k;
      for (int i = k + 1; i < n; i++) {
        pivot = Math.abs(a[i + k * n]) > Math.abs(a[pivot + k * n]) ? i : pivot;
      }
      pivots.values[k] = pivot;
      for (int j = 0; j < n; j++) {
        Vectors.swap(a, k + j * n, pivot + j * n);
      }
      for (int i = k + 1; i < n && a[k + k * n] != 0; i++) {
        a[i + k * n] /= a[k + k * n];
      }
      for (int j = k + 1; j < n; j++) {
        addScaled(a, k + 1 + j * n, -a[k + j * n], a, k + 1 + k * n, n - k - 1);
      }
    }
    return pivots;
  }

  /** Overwrites B with the solution of A X = B, given what {@link #factorise} made of A. */
  Tensor solve(Tensor factors, Tensor pivots, Tensor b) {
    int n = factors.rows;
    double[] a = factors.values;
    double[] x = b.values;
    for (int start = 0; start < b.size; start += n) {
      for (int k = 0; k < n; k++) {
        Vectors.swap(x, start + k, start + (int) pivots.values[k]);
      }
      for (int k = 0; k < n; k++) {
        addScaled(x, start + k + 1, -x[start + k], a, k + 1 + k * n, n - k - 1);
      }
      for (int k = n - 1; k >= 0; k--) {
        x[start + k] /= a[k + k * n];
        addScaled(x, start, -x[start + k], a, k * n, k);
      }
    }
    return b;
  }

  /** Overwrites B with the solution of A X = B, and A with its factors. */
  Tensor solve(Tensor a, Tensor b) {
    return solve(a, factorise(a), b);
  }

  /** Eigenvectors as columns, and then a column of the rising eigenvalues. */
  Tensor eigen(Tensor symmetric) {
    int n = symmetric.rows;
    Tensor result = pool.matrix(n, n + 1, false).put(0, symmetric, 0, n * n);
    Tensor values = pool.vector(n, false);
    SymmetricEigen.decompose(result.values, n, values.values, pool.vector(n, false).values);
    return result.put(n * n, values, 0, n);
  }
}
