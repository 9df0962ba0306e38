package io.puck.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Arithmetic on parameter-sized arrays, in a fixed order. */
public final class Vectors {
  private Vectors() {}

  /** In four sums, none of which waits for another. */
  public static double dot(double[] a, double[] b) {
    int whole = a.length - a.length % 4;
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    for (int i = 0; i < whole; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (int i = whole; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Adds {@code factor * x} to {@code sum}. */
  public static void addScaled(double[] sum, double factor, double[] x) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * x[i];
    }
  }

  public static void scale(double[] x, double factor) {
    for (int i = 0; i < x.length; i++) {
      x[i] *= factor;
    }
  }

  /** A new array. */
  public static double[] map(double[] x, DoubleUnaryOperator function) {
    double[] result = new double[x.length];
    for (int i = 0; i < x.length; i++) {
      result[i] = function.applyAsDouble(x[i]);
    }
    return result;
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, to.length);
  }

  public static boolean isFinite(double[] x) {
    for (double value : x) {
      if (!Double.isFinite(value)) {
        return false;
      }
    }
    return true;
  }

  /** A product on the kernel, which is faster for long arrays. {@code lanes} is scratch space. */
  public static double dot(double[] a, int from, double[] b, int to, int length, double[] lanes) {
    Arrays.fill(lanes, 0);
    Kernels.fastest().addColumnProducts(a, from, 0, 1, b, to, length, lanes);
    return Kernel.total(lanes, 0);
  }

  public static void swap(double[] a, int i, int j) {
    double x = a[i];
    a[i] = a[j];
    a[j] = x;
  }
}
