package io.puck.math;

/**
 * The eigendecomposition of a symmetric matrix, by Householder's reduction and the implicit QL
 * method (Wilkinson and Reinsch, 1971). Unlike {@link Dense#eigen}, it allocates nothing.
 */
public final class SymmetricEigen {
  private static final int MOST_ITERATIONS = 60;

  private SymmetricEigen() {}

  /**
   * Overwrites the n by n matrix with its eigenvectors, as columns, in the order of the rising
   * values. A matrix that is not finite gives NaN.
   *
   * @param scratch has room for n values
   */
  public static void decompose(double[] matrix, int n, double[] values, double[] scratch) {
    if (n == 0) {
      return;
    }
    values[0] = 0;
    for (int i = n - 1; i > 0; i--) {
      reflect(matrix, n, i, values, scratch);
    }
    accumulate(matrix, n, values);
    System.arraycopy(scratch, 1, scratch, 0, n - 1);
    scratch[n - 1] = 0;
    for (int l = 0; l < n; l++) {
      for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
        int m = l;
        while (m < n - 1
            && Math.abs(scratch[m]) > 0x1p-53 * (Math.abs(values[m]) + Math.abs(values[m + 1]))) {
          m++;
        }
        if (m == l) {
          break;
        }
        sweep(matrix, n, l, m, values, scratch);
      }
    }
    sort(matrix, n, values);
    orient(matrix, n);
  }

  /**
   * Gives each vector a sign that a small change in the matrix leaves alone. Unequal weights avoid
   * the ties that symmetry makes.
   */
  private static void orient(double[] vectors, int n) {
    for (int from = 0; from < n * n; from += n) {
      double lean = 0;
      for (int i = 0; i < n; i++) {
        lean += vectors[from + i] / (i + Math.PI);
      }
      for (int i = 0; lean < 0 && i < n; i++) {
        vectors[from + i] = -vectors[from + i];
      }
    }
  }

  /**
   * Clears column i above the entry next to the diagonal, and leaves there the reflection's vector
   * u, and in {@code halves} half its square.
   */
  private static void reflect(double[] a, int n, int i, double[] halves, double[] off) {
    int u = i * n;
    double scale = 0;
    for (int k = 0; k < i; k++) {
      scale += Math.abs(a[u + k]);
    }
    halves[i] = 0;
    off[i] = a[u + i - 1];
    if (i == 1 || scale == 0) {
      return;
    }
    for (int k = 0; k < i; k++) {
      a[u + k] /= scale;
    }
    double square = dot(a, u, a, u, i);
    double length = -Math.copySign(Math.sqrt(square), a[u + i - 1]);
    double half = square - a[u + i - 1] * length;
    a[u + i - 1] -= length;
    for (int j = 0; j < i; j++) {
      off[j] = dot(a, j * n, a, u, i) / half;
    }
    double along = dot(off, 0, a, u, i) / (2 * half);
    for (int j = 0; j < i; j++) {
      off[j] -= along * a[u + j];
    }
    for (int j = 0; j < i; j++) {
      double byQ = a[u + j];
      double byU = off[j];
      for (int k = 0; k < i; k++) {
        a[j * n + k] -= byQ * off[k] + byU * a[u + k];
      }
    }
    halves[i] = half;
    off[i] = scale * length;
  }

  /** Multiplies the reflections together, and puts the diagonal in place of the halves. */
  private static void accumulate(double[] a, int n, double[] halves) {
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i && halves[i] != 0; j++) {
        double along = dot(a, i * n, a, j * n, i) / halves[i];
        for (int k = 0; k < i; k++) {
          a[j * n + k] -= along * a[i * n + k];
        }
      }
      halves[i] = a[i * n + i];
      a[i * n + i] = 1;
      for (int j = 0; j < i; j++) {
        a[i * n + j] = 0;
        a[j * n + i] = 0;
      }
    }
  }

  /** One step on rows l to m, with Wilkinson's shift. */
  private static void sweep(double[] vectors, int n, int l, int m, double[] d, double[] e) {
    double g = (d[l + 1] - d[l]) / (2 * e[l]);
    g = d[m] - d[l] + e[l] / (g + Math.copySign(hypot(g, 1), g));
    double sine = 1;
    double cosine = 1;
    double shift = 0;
    for (int i = m - 1; i >= l; i--) {
      double f = sine * e[i];
      double b = cosine * e[i];
      double r = hypot(f, g);
      e[i + 1] = r;
      if (r == 0) {
        d[i + 1] -= shift;
        e[m] = 0;
        return;
      }
      sine = f / r;
      cosine = g / r;
      g = d[i + 1] - shift;
      r = (d[i] - g) * sine + 2 * cosine * b;
      shift = sine * r;
      d[i + 1] = g + shift;
      g = cosine * r - b;
      for (int k = i * n; k < (i + 1) * n; k++) {
        double next = vectors[k + n];
        vectors[k + n] = sine * vectors[k] + cosine * next;
        vectors[k] = cosine * vectors[k] - sine * next;
      }
    }
    d[l] -= shift;
    e[l] = g;
    e[m] = 0;
  }

  /** The JDK's is a native call, and needed only where the squares overflow or underflow. */
  private static double hypot(double x, double y) {
    double length = Math.sqrt(x * x + y * y);
    return length > 1e-150 && length < 1e150 ? length : Math.hypot(x, y);
  }

  private static double dot(double[] x, int from, double[] y, int to, int length) {
    double sum = 0;
    for (int k = 0; k < length; k++) {
      sum += x[from + k] * y[to + k];
    }
    return sum;
  }

  private static void sort(double[] vectors, int n, double[] values) {
    for (int j = 0; j < n; j++) {
      int least = j;
      for (int k = j + 1; k < n; k++) {
        least = values[k] < values[least] ? k : least;
      }
      Vectors.swap(values, j, least);
      for (int i = 0; i < n; i++) {
        Vectors.swap(vectors, i + j * n, i + least * n);
      }
    }
  }
}
