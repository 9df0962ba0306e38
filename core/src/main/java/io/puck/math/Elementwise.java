package io.puck.math;

import java.util.Arrays;

/**
 * A kernel's functions for arrays of any length. A result may be the same array as its input. An
 * instance serves one thread.
 */
public final class Elementwise {
  private final Kernel kernel;
  private final double[] block = new double[Kernel.ROWS];
  private final double[] lanes = new double[Kernel.LANES];
  private final double[] ones = new double[Kernel.ROWS];

  public Elementwise(Kernel kernel) {
    this.kernel = kernel;
    Arrays.fill(ones, 1);
  }

  public void exp(double[] x, double[] result) {
    for (int from = 0; from < x.length; from += Kernel.ROWS) {
      int length = Math.min(Kernel.ROWS, x.length - from);
      System.arraycopy(x, from, block, 0, length);
      kernel.exp(block, block);
      System.arraycopy(block, 0, result, from, length);
    }
  }

  /** For values that are all on one side of 0, and above -1. */
  public void log1p(double[] x, boolean negative, double[] result) {
    for (int from = 0; from < x.length; from += Kernel.ROWS) {
      int length = Math.min(Kernel.ROWS, x.length - from);
      System.arraycopy(x, from, block, 0, length);
      for (int i = 0; negative && i < length; i++) {
        block[i] = -block[i] / (1 + block[i]);
      }
      kernel.log1p(block, block);
      System.arraycopy(block, 0, result, from, length);
    }
    if (negative) {
      Vectors.scale(result, -1);
    }
  }

  public void sigmoid(double[] x, double[] result) {
    for (int i = 0; i < x.length; i++) {
      result[i] = -x[i];
    }
    exp(result, result);
    for (int i = 0; i < x.length; i++) {
      result[i] = 1 / (1 + result[i]);
    }
  }

  public double sum(double[] x) {
    Arrays.fill(lanes, 0);
    for (int from = 0; from < x.length; from += Kernel.ROWS) {
      kernel.addColumnProducts(
          x, from, 0, 1, ones, 0, Math.min(Kernel.ROWS, x.length - from), lanes);
    }
    return Kernel.total(lanes, 0);
  }

  public double dot(double[] a, double[] b) {
    Arrays.fill(lanes, 0);
    kernel.addColumnProducts(a, 0, 0, 1, b, 0, a.length, lanes);
    return Kernel.total(lanes, 0);
  }

  /** The value of e^x - 1. The arrays must be distinct. */
  public void expm1(double[] x, double[] result) {
    exp(x, result);
    for (int i = 0; i < x.length; i++) {
      double v = x[i];
      result[i] =
          Math.abs(v) < 0.02
              ? v
                  * (1
                      + v
                          * (1.0 / 2
                              + v
                                  * (1.0 / 6
                                      + v
                                          * (1.0 / 24
                                              + v * (1.0 / 120 + v * (1.0 / 720 + v / 5040))))))
              : result[i] - 1;
    }
  }
}
