package io.puck.stan.trace;

/**
 * Arithmetic on the first n rows of some columns. The JIT turns these plain loops into vector
 * instructions, since every array has the same index, and that changes no result.
 */
final class Rows {
  private Rows() {}

  static void multiply(double[] f, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = x[i] * y[i];
    }
  }

  static void max(double[] f, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = Math.max(x[i], y[i]);
    }
  }

  static void invert(double[] f, double shift, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = 1 / (shift + x[i]);
    }
  }

  static void sqrt(double[] f, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = Math.sqrt(x[i]);
    }
  }

  static void abs(double[] f, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = Math.abs(x[i]);
    }
  }

  static void negate(double[] f, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = -x[i];
    }
  }

  static void divide(double[] f, double shift, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      f[i] /= shift + x[i];
    }
  }

  /** Each stops where its exponential would overflow. */
  static void gaps(double[] f, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = Math.min(x[i] - y[i], 700);
    }
  }

  static void lesserOdds(double[] f, double[] odds, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = Math.min(odds[i], 1 / odds[i]);
    }
  }

  static void addMax(double[] sum, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += Math.max(x[i], y[i]);
    }
  }

  static void addScaled(double[] sum, double factor, double[] x, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += factor * x[i];
    }
  }

  static void addProducts(double[] sum, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += x[i] * y[i];
    }
  }

  static void addProducts(double[] sum, double factor, double[] x, double[] y, double[] z, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += factor * x[i] * y[i] * z[i];
    }
  }

  static void addRatios(double[] sum, double[] x, double shift, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += x[i] / (shift + y[i]);
    }
  }

  static void addSigned(double[] sum, double[] x, double[] signs, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += x[i] * Math.signum(signs[i]);
    }
  }

  static void addToLarger(
      double[] byX, double[] byY, double[] adjoint, double[] x, double[] y, int n) {
    for (int i = 0; i < n; i++) {
      double half = 0.5 * Math.signum(x[i] - y[i]);
      byX[i] += adjoint[i] * (0.5 + half);
      byY[i] += adjoint[i] * (0.5 - half);
    }
  }

  static void addRootSlopes(double[] sum, double[] adjoint, double[] roots, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += roots[i] == 0 ? 0 : 0.5 * adjoint[i] / roots[i];
    }
  }

  static void gather(double[] f, double[] memory, int[] addresses, int from, int n) {
    for (int i = 0; i < n; i++) {
      f[i] = memory[addresses[from + i]];
    }
  }

  static void addGathered(
      double[] sum, double[] factors, double[] memory, int[] addresses, int from, int n) {
    for (int i = 0; i < n; i++) {
      sum[i] += factors[i] * memory[addresses[from + i]];
    }
  }

  /** It takes rows from four places in turn, since neighbours often wait for the same address. */
  static void scatter(
      double[] memory, int[] addresses, int from, double[] factors, double[] x, int n) {
    int quarter = n / 4;
    for (int i = 0; i < quarter; i++) {
      int j = i + quarter;
      int k = j + quarter;
      int l = k + quarter;
      memory[addresses[from + i]] += factors[i] * x[i];
      memory[addresses[from + j]] += factors[j] * x[j];
      memory[addresses[from + k]] += factors[k] * x[k];
      memory[addresses[from + l]] += factors[l] * x[l];
    }
    for (int i = 4 * quarter; i < n; i++) {
      memory[addresses[from + i]] += factors[i] * x[i];
    }
  }
}
