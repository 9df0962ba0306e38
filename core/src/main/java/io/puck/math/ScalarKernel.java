package io.puck.math;

import java.util.Arrays;

/** The kernel in plain Java, and the reference for the vector one. */
final class ScalarKernel implements Kernel {
  @Override
  public void addProduct(double[] x, int columns, double[] b, double[] sum) {
    int quarter = columns / 4;
    int stride = quarter * ROWS;
    for (int j = 0; j < quarter; j++) {
      int start = j * ROWS;
      for (int i = 0; i < ROWS; i++) {
        double s = fma(x[start + i], b[j], sum[i]);
        s = fma(x[start + stride + i], b[j + quarter], s);
        s = fma(x[start + 2 * stride + i], b[j + 2 * quarter], s);
        sum[i] = fma(x[start + 3 * stride + i], b[j + 3 * quarter], s);
      }
    }
    for (int j = 4 * quarter; j < columns; j++) {
      double coefficient = b[j];
      int start = j * ROWS;
      for (int i = 0; i < ROWS; i++) {
        sum[i] = fma(x[start + i], coefficient, sum[i]);
      }
    }
  }

  @Override
  public void addTransposedProduct(double[] x, int columns, double[] r, double[] lanes) {
    for (int j = 0; j < columns; j++) {
      int start = j * ROWS;
      for (int lane = 0; lane < LANES; lane++) {
        double sum = 0;
        for (int i = lane; i < ROWS; i += LANES) {
          sum = fma(x[start + i], r[i], sum);
        }
        lanes[j * LANES + lane] += sum;
      }
    }
  }

  @Override
  public void addColumns(
      double[] x,
      int from,
      int stride,
      double[] b,
      int first,
      int columns,
      double[] sum,
      int to,
      int length) {
    for (int j = 0; j < columns; j++) {
      double coefficient = b[first + j];
      int start = from + j * stride;
      for (int i = 0; i < length; i++) {
        sum[to + i] = fma(x[start + i], coefficient, sum[to + i]);
      }
    }
  }

  @Override
  public void addColumnProducts(
      double[] x,
      int from,
      int stride,
      int columns,
      double[] y,
      int to,
      int length,
      double[] lanes) {
    for (int j = 0; j < columns; j++) {
      for (int i = 0; i < length; i++) {
        int lane = j * LANES + (i & (LANES - 1));
        lanes[lane] = fma(x[from + j * stride + i], y[to + i], lanes[lane]);
      }
    }
  }

  @Override
  public void exp(double[] x, double[] result, int length) {
    for (int i = 0; i < length; i++) {
      result[i] = exp(x[i]);
    }
  }

  private static double exp(double x) {
    if (x < Series.EXP_MIN) {
      return 0;
    }
    if (x > Series.EXP_MAX) {
      return Double.POSITIVE_INFINITY;
    }
    double shifted = fma(x, Series.LOG2_E, Series.ROUNDER);
    double n = shifted - Series.ROUNDER;
    double r = fma(n, -Series.LN2_LOW, fma(n, -Series.LN2_HIGH, x));
    // Two short chains, of the even and the odd terms, run side by side.
    double z = r * r;
    double odd = fma(fma(fma(z, Series.E13, Series.E11), z, Series.E9), z, Series.E7);
    double even = fma(fma(fma(z, Series.E12, Series.E10), z, Series.E8), z, Series.E6);
    odd = fma(fma(odd, z, Series.E5), z, Series.E3);
    even = fma(fma(even, z, Series.E4), z, Series.E2);
    double p = fma(fma(odd, r, even), z, r) + 1;

    return p * Double.longBitsToDouble(Double.doubleToRawLongBits(shifted) << 52);
  }

  @Override
  public void logOfSum(double shift, double[] x, double[] result, int length) {
    for (int i = 0; i < length; i++) {
      result[i] = logOfSum(shift, x[i]);
    }
  }

  @Override
  public boolean areWithin(double[] x, double low, double high, int length) {
    for (int i = 0; i < length; i++) {
      if (!(x[i] >= low && x[i] <= high)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Writes the sum as m 2^k. Using x - (2^k - shift) for (m - 1) 2^k keeps the bits of a small x.
   */
  private static double logOfSum(double shift, double x) {
    long exponent =
        (Double.doubleToRawLongBits(x + shift) + (Series.ONE_BITS - Series.SQRT_HALF_BITS))
            & Series.EXPONENT_MASK;
    double power = Double.longBitsToDouble(exponent);
    double k =
        Double.longBitsToDouble((exponent >>> 52) | Series.INTEGER_BITS) - Series.INTEGER_BIAS;
    double s = (x - (power - shift)) / (x + (power + shift));
    double z = s * s;
    double p = fma(fma(z, Series.L19, Series.L17), z, Series.L15);
    p = fma(fma(fma(p, z, Series.L13), z, Series.L11), z, Series.L9);
    p = fma(fma(fma(p, z, Series.L7), z, Series.L5), z, Series.L3);
    return fma(k, Series.LN2_HIGH + Series.LN2_LOW, fma(p, z, 2) * s);
  }

  @Override
  public void logistic(double[] x, double[] softplus, double[] sigmoid, int length) {
    for (int i = 0; i < length; i++) {
      sigmoid[i] = exp(-Math.abs(x[i]));
    }
    logOfSum(1, sigmoid, softplus, length);
    for (int i = 0; i < length; i++) {
      boolean negative = x[i] < 0;
      softplus[i] += negative ? 0 : x[i];
      sigmoid[i] = (negative ? sigmoid[i] : 1) / (sigmoid[i] + 1);
    }
  }

  @Override
  public void softplus(double[] x, double[] result) {
    for (int i = 0; i < ROWS; i++) {
      result[i] = logOfSum(1, exp(-Math.abs(x[i]))) + (x[i] < 0 ? 0 : x[i]);
    }
  }

  @Override
  public double bernoulliLogit(
      double[] y, double[] x, double[] slope, boolean withSlope, double[] lanes) {
    Arrays.fill(lanes, 0, LANES, 0);
    Arrays.fill(lanes, LANES, 2 * LANES, 1);
    for (int i = 0; i < ROWS; i++) {
      double e = exp(-Math.abs(x[i]));
      lanes[i % LANES] += y[i] * x[i] - (x[i] < 0 ? 0 : x[i]);
      lanes[LANES + i % LANES] *= e + 1;
      slope[i] = withSlope ? y[i] - (x[i] < 0 ? e : 1) / (e + 1) : e;
    }
    return Kernel.totalLessLog(lanes);
  }

  @Override
  public boolean isVector() {
    return false;
  }

  private static double fma(double a, double b, double c) {
    return Kernels.HARDWARE_FMA ? Math.fma(a, b, c) : a * b + c;
  }
}
