package io.puck.math;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link ScalarKernel}, operation for operation, on the Vector API.
 *
 * <p>No vector crosses a method boundary: where the JIT declined to inline, it would be boxed. The
 * API's own EXP and reductions are not used, as their last bits depend on the JIT.
 *
 * <p>{@link #exp} and {@link #logOfSum} must stay over 325 bytes long, so that the JIT never
 * inlines them. A caller with several of them would use up its budget, and leave the later vectors
 * boxed.
 */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > LANES
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int WIDTH = SPECIES.length();

  VectorKernel() {
    if (WIDTH < 2) {
      throw new UnsupportedOperationException("This CPU has no vectors of doubles");
    }
  }

  @Override
  public void addProduct(double[] x, int columns, double[] b, double[] sum) {
    int quarter = columns / 4;
    for (int j = 0; j < quarter; j++) {
      addFourColumns(x, j, quarter, b, sum);
    }
    for (int j = 4 * quarter; j < columns; j++) {
      addColumn(x, j, b, sum);
    }
  }

  private static void addFourColumns(double[] x, int j, int quarter, double[] b, double[] sum) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, b[j]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, b[j + quarter]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, b[j + 2 * quarter]);
    DoubleVector b3 = DoubleVector.broadcast(SPECIES, b[j + 3 * quarter]);
    int start = j * ROWS;
    int stride = quarter * ROWS;
    for (int i = 0; i < ROWS; i += WIDTH) {
      DoubleVector s = DoubleVector.fromArray(SPECIES, sum, i);
      s = DoubleVector.fromArray(SPECIES, x, start + i).fma(b0, s);
      s = DoubleVector.fromArray(SPECIES, x, start + stride + i).fma(b1, s);
      s = DoubleVector.fromArray(SPECIES, x, start + 2 * stride + i).fma(b2, s);
      s = DoubleVector.fromArray(SPECIES, x, start + 3 * stride + i).fma(b3, s);
      s.intoArray(sum, i);
    }
  }

  @Override
  public void addProducts(double[] x, int columns, double[][] b, double[][] sums, int count) {
    int quarter = columns / 4;
    int pairs = count / 2;
    for (int j = 0; j < quarter; j++) {
      for (int k = 0; k < 2 * pairs; k += 2) {
        addFourColumnsTwice(x, j, quarter, b[k], b[k + 1], sums[k], sums[k + 1]);
      }
    }
    for (int j = 4 * quarter; j < columns; j++) {
      for (int k = 0; k < 2 * pairs; k++) {
        addColumn(x, j, b[k], sums[k]);
      }
    }
    if (count % 2 == 1) {
      addProduct(x, columns, b[count - 1], sums[count - 1]);
    }
  }

  /** Two sets of coefficients share each load. */
  private static void addFourColumnsTwice(
      double[] x, int j, int quarter, double[] b, double[] c, double[] bSum, double[] cSum) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, b[j]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, b[j + quarter]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, b[j + 2 * quarter]);
    DoubleVector b3 = DoubleVector.broadcast(SPECIES, b[j + 3 * quarter]);
    DoubleVector c0 = DoubleVector.broadcast(SPECIES, c[j]);
    DoubleVector c1 = DoubleVector.broadcast(SPECIES, c[j + quarter]);
    DoubleVector c2 = DoubleVector.broadcast(SPECIES, c[j + 2 * quarter]);
    DoubleVector c3 = DoubleVector.broadcast(SPECIES, c[j + 3 * quarter]);
    int start = j * ROWS;
    int stride = quarter * ROWS;
    for (int i = 0; i < ROWS; i += WIDTH) {
      DoubleVector x0 = DoubleVector.fromArray(SPECIES, x, start + i);
      DoubleVector x1 = DoubleVector.fromArray(SPECIES, x, start + stride + i);
      DoubleVector x2 = DoubleVector.fromArray(SPECIES, x, start + 2 * stride + i);
      DoubleVector x3 = DoubleVector.fromArray(SPECIES, x, start + 3 * stride + i);
      x3.fma(b3, x2.fma(b2, x1.fma(b1, x0.fma(b0, DoubleVector.fromArray(SPECIES, bSum, i)))))
          .intoArray(bSum, i);
      x3.fma(c3, x2.fma(c2, x1.fma(c1, x0.fma(c0, DoubleVector.fromArray(SPECIES, cSum, i)))))
          .intoArray(cSum, i);
    }
  }

  private static void addColumn(double[] x, int j, double[] b, double[] sum) {
    DoubleVector coefficient = DoubleVector.broadcast(SPECIES, b[j]);
    int start = j * ROWS;
    for (int i = 0; i < ROWS; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, start + i)
          .fma(coefficient, DoubleVector.fromArray(SPECIES, sum, i))
          .intoArray(sum, i);
    }
  }

  @Override
  public void addTransposedProduct(double[] x, int columns, double[] r, double[] lanes) {
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      int j = 0;
      for (; j + 4 <= columns; j += 4) {
        addFourDots(x, j, r, lanes, lane);
      }
      for (; j < columns; j++) {
        addDot(x, j, r, lanes, lane);
      }
    }
  }

  private static void addFourDots(double[] x, int j, double[] r, double[] lanes, int lane) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    int start = j * ROWS + lane;
    for (int i = 0; i < ROWS; i += LANES) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, r, lane + i);
      s0 = DoubleVector.fromArray(SPECIES, x, start + i).fma(v, s0);
      s1 = DoubleVector.fromArray(SPECIES, x, start + ROWS + i).fma(v, s1);
      s2 = DoubleVector.fromArray(SPECIES, x, start + 2 * ROWS + i).fma(v, s2);
      s3 = DoubleVector.fromArray(SPECIES, x, start + 3 * ROWS + i).fma(v, s3);
    }
    int at = j * LANES + lane;
    DoubleVector.fromArray(SPECIES, lanes, at).add(s0).intoArray(lanes, at);
    DoubleVector.fromArray(SPECIES, lanes, at + LANES).add(s1).intoArray(lanes, at + LANES);
    DoubleVector.fromArray(SPECIES, lanes, at + 2 * LANES).add(s2).intoArray(lanes, at + 2 * LANES);
    DoubleVector.fromArray(SPECIES, lanes, at + 3 * LANES).add(s3).intoArray(lanes, at + 3 * LANES);
  }

  private static void addDot(double[] x, int j, double[] r, double[] lanes, int lane) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    int start = j * ROWS + lane;
    for (int i = 0; i < ROWS; i += LANES) {
      sum =
          DoubleVector.fromArray(SPECIES, x, start + i)
              .fma(DoubleVector.fromArray(SPECIES, r, lane + i), sum);
    }
    int at = j * LANES + lane;
    DoubleVector.fromArray(SPECIES, lanes, at).add(sum).intoArray(lanes, at);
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
    int whole = length - length % WIDTH;
    int j = 0;
    for (; j + 4 <= columns; j += 4) {
      addFour(x, from + j * stride, stride, b, first + j, sum, to, whole);
    }
    for (; j < columns; j++) {
      addOne(x, from + j * stride, b[first + j], sum, to, whole);
    }
    for (j = 0; j < columns; j++) {
      for (int i = whole; i < length; i++) {
        sum[to + i] = Math.fma(x[from + j * stride + i], b[first + j], sum[to + i]);
      }
    }
  }

  private static void addFour(
      double[] x, int from, int stride, double[] b, int first, double[] sum, int to, int length) {
    DoubleVector b0 = DoubleVector.broadcast(SPECIES, b[first]);
    DoubleVector b1 = DoubleVector.broadcast(SPECIES, b[first + 1]);
    DoubleVector b2 = DoubleVector.broadcast(SPECIES, b[first + 2]);
    DoubleVector b3 = DoubleVector.broadcast(SPECIES, b[first + 3]);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector s = DoubleVector.fromArray(SPECIES, sum, to + i);
      s = DoubleVector.fromArray(SPECIES, x, from + i).fma(b0, s);
      s = DoubleVector.fromArray(SPECIES, x, from + stride + i).fma(b1, s);
      s = DoubleVector.fromArray(SPECIES, x, from + 2 * stride + i).fma(b2, s);
      s = DoubleVector.fromArray(SPECIES, x, from + 3 * stride + i).fma(b3, s);
      s.intoArray(sum, to + i);
    }
  }

  private static void addOne(double[] x, int from, double b, double[] sum, int to, int length) {
    DoubleVector coefficient = DoubleVector.broadcast(SPECIES, b);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, from + i)
          .fma(coefficient, DoubleVector.fromArray(SPECIES, sum, to + i))
          .intoArray(sum, to + i);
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
    int whole = length - length % LANES;
    int fours = columns - columns % 4;
    for (int j = 0; j < fours; j += 4) {
      for (int lane = 0; lane < LANES; lane += WIDTH) {
        addFourProducts(
            x, from + j * stride + lane, stride, y, to + lane, whole, lanes, j * LANES + lane);
      }
    }
    for (int j = fours; j < columns; j++) {
      for (int lane = 0; lane < LANES; lane += 2 * WIDTH) {
        addOneProduct(x, from + j * stride + lane, y, to + lane, whole, lanes, j * LANES + lane);
      }
    }
    for (int j = 0; j < columns; j++) {
      for (int i = whole; i < length; i++) {
        int lane = j * LANES + i - whole;
        lanes[lane] = Math.fma(x[from + j * stride + i], y[to + i], lanes[lane]);
      }
    }
  }

  private static void addFourProducts(
      double[] x, int from, int stride, double[] y, int to, int length, double[] lanes, int lane) {
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, lanes, lane);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, lanes, lane + LANES);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, lanes, lane + 2 * LANES);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, lanes, lane + 3 * LANES);
    for (int i = 0; i < length; i += LANES) {
      DoubleVector factor = DoubleVector.fromArray(SPECIES, y, to + i);
      s0 = DoubleVector.fromArray(SPECIES, x, from + i).fma(factor, s0);
      s1 = DoubleVector.fromArray(SPECIES, x, from + stride + i).fma(factor, s1);
      s2 = DoubleVector.fromArray(SPECIES, x, from + 2 * stride + i).fma(factor, s2);
      s3 = DoubleVector.fromArray(SPECIES, x, from + 3 * stride + i).fma(factor, s3);
    }
    s0.intoArray(lanes, lane);
    s1.intoArray(lanes, lane + LANES);
    s2.intoArray(lanes, lane + 2 * LANES);
    s3.intoArray(lanes, lane + 3 * LANES);
  }

  /** Two vectors of lanes run side by side, unless one has them all. */
  private static void addOneProduct(
      double[] x, int from, double[] y, int to, int length, double[] lanes, int lane) {
    int next = WIDTH % LANES;
    DoubleVector first = DoubleVector.fromArray(SPECIES, lanes, lane);
    DoubleVector second = DoubleVector.fromArray(SPECIES, lanes, lane + next);
    for (int i = 0; i < length; i += LANES) {
      first =
          DoubleVector.fromArray(SPECIES, x, from + i)
              .fma(DoubleVector.fromArray(SPECIES, y, to + i), first);
      second =
          DoubleVector.fromArray(SPECIES, x, from + next + i)
              .fma(DoubleVector.fromArray(SPECIES, y, to + next + i), second);
    }
    first.intoArray(lanes, lane);
    second.intoArray(lanes, lane + next);
  }

  @Override
  public void exp(double[] x, double[] result, int length) {
    DoubleVector low = DoubleVector.broadcast(SPECIES, -Series.LN2_LOW);
    DoubleVector high = DoubleVector.broadcast(SPECIES, -Series.LN2_HIGH);
    DoubleVector e13 = DoubleVector.broadcast(SPECIES, Series.E13);
    DoubleVector e11 = DoubleVector.broadcast(SPECIES, Series.E11);
    DoubleVector e9 = DoubleVector.broadcast(SPECIES, Series.E9);
    DoubleVector e7 = DoubleVector.broadcast(SPECIES, Series.E7);
    DoubleVector e5 = DoubleVector.broadcast(SPECIES, Series.E5);
    DoubleVector e3 = DoubleVector.broadcast(SPECIES, Series.E3);
    DoubleVector e12 = DoubleVector.broadcast(SPECIES, Series.E12);
    DoubleVector e10 = DoubleVector.broadcast(SPECIES, Series.E10);
    DoubleVector e8 = DoubleVector.broadcast(SPECIES, Series.E8);
    DoubleVector e6 = DoubleVector.broadcast(SPECIES, Series.E6);
    DoubleVector e4 = DoubleVector.broadcast(SPECIES, Series.E4);
    DoubleVector e2 = DoubleVector.broadcast(SPECIES, Series.E2);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector shifted = v.fma(Series.LOG2_E, Series.ROUNDER);
      DoubleVector n = shifted.sub(Series.ROUNDER);
      DoubleVector r = n.fma(low, n.fma(high, v));
      DoubleVector z = r.mul(r);
      DoubleVector odd = z.fma(e13, e11).fma(z, e9).fma(z, e7).fma(z, e5).fma(z, e3);
      DoubleVector even = z.fma(e12, e10).fma(z, e8).fma(z, e6).fma(z, e4).fma(z, e2);
      odd.fma(r, even)
          .fma(z, r)
          .add(1.0)
          .mul(
              shifted
                  .reinterpretAsLongs()
                  .lanewise(VectorOperators.LSHL, 52)
                  .reinterpretAsDoubles())
          .blend(0.0, v.lt(Series.EXP_MIN))
          .blend(Double.POSITIVE_INFINITY, v.compare(VectorOperators.GT, Series.EXP_MAX))
          .intoArray(result, i);
    }
  }

  @Override
  public void logOfSum(double shift, double[] x, double[] result, int length) {
    DoubleVector l19 = DoubleVector.broadcast(SPECIES, Series.L19);
    DoubleVector l17 = DoubleVector.broadcast(SPECIES, Series.L17);
    DoubleVector l15 = DoubleVector.broadcast(SPECIES, Series.L15);
    DoubleVector l13 = DoubleVector.broadcast(SPECIES, Series.L13);
    DoubleVector l11 = DoubleVector.broadcast(SPECIES, Series.L11);
    DoubleVector l9 = DoubleVector.broadcast(SPECIES, Series.L9);
    DoubleVector l7 = DoubleVector.broadcast(SPECIES, Series.L7);
    DoubleVector l5 = DoubleVector.broadcast(SPECIES, Series.L5);
    DoubleVector l3 = DoubleVector.broadcast(SPECIES, Series.L3);
    DoubleVector two = DoubleVector.broadcast(SPECIES, 2.0);
    DoubleVector ln2 = DoubleVector.broadcast(SPECIES, Series.LN2_HIGH + Series.LN2_LOW);
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      LongVector exponent =
          v.add(shift)
              .reinterpretAsLongs()
              .add(Series.ONE_BITS - Series.SQRT_HALF_BITS)
              .and(Series.EXPONENT_MASK);
      DoubleVector power = exponent.reinterpretAsDoubles();
      DoubleVector k =
          exponent
              .lanewise(VectorOperators.LSHR, 52)
              .or(Series.INTEGER_BITS)
              .reinterpretAsDoubles()
              .sub(Series.INTEGER_BIAS);
      DoubleVector s = v.sub(power.sub(shift)).div(v.add(power.add(shift)));
      DoubleVector z = s.mul(s);
      DoubleVector p =
          z.fma(l19, l17)
              .fma(z, l15)
              .fma(z, l13)
              .fma(z, l11)
              .fma(z, l9)
              .fma(z, l7)
              .fma(z, l5)
              .fma(z, l3)
              .fma(z, two);
      k.fma(ln2, p.mul(s)).intoArray(result, i);
    }
  }

  @Override
  public void logistic(double[] x, double[] softplus, double[] sigmoid, int length) {
    negateSizes(x, sigmoid, length);
    exp(sigmoid, sigmoid, length);
    logOfSum(1, sigmoid, softplus, length);
    restoreSigns(x, softplus, sigmoid, length);
  }

  @Override
  public boolean areWithin(double[] x, double low, double high, int length) {
    int whole = length - length % WIDTH;
    for (int i = 0; i < whole; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      if (!v.compare(VectorOperators.GE, low).and(v.compare(VectorOperators.LE, high)).allTrue()) {
        return false;
      }
    }
    for (int i = whole; i < length; i++) {
      if (!(x[i] >= low && x[i] <= high)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public void softplus(double[] x, double[] result) {
    negateSizes(x, result, ROWS);
    exp(result, result);
    log1p(result, result);
    addPositiveParts(x, result);
  }

  @Override
  public double bernoulliLogit(
      double[] y, double[] x, double[] slope, boolean withSlope, double[] lanes) {
    negateSizes(x, slope, ROWS);
    exp(slope, slope);
    for (int lane = 0; lane < LANES; lane += WIDTH) {
      sumAndMultiply(y, x, slope, lanes, lane);
    }
    if (withSlope) {
      subtractSigmoids(y, x, slope);
    }
    return Kernel.totalLessLog(lanes);
  }

  private static void sumAndMultiply(double[] y, double[] x, double[] e, double[] lanes, int lane) {
    DoubleVector sum = DoubleVector.zero(SPECIES);
    DoubleVector product = DoubleVector.broadcast(SPECIES, 1.0);
    for (int i = 0; i < ROWS; i += LANES) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, lane + i);
      sum =
          sum.add(DoubleVector.fromArray(SPECIES, y, lane + i).mul(v).sub(v.blend(0.0, v.lt(0.0))));
      product = product.mul(DoubleVector.fromArray(SPECIES, e, lane + i).add(1.0));
    }
    sum.intoArray(lanes, lane);
    product.intoArray(lanes, LANES + lane);
  }

  /** Takes exp(-|x|) to y less the sigmoid of x. */
  private static void subtractSigmoids(double[] y, double[] x, double[] slope) {
    for (int i = 0; i < ROWS; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector e = DoubleVector.fromArray(SPECIES, slope, i);
      DoubleVector.fromArray(SPECIES, y, i)
          .sub(v.broadcast(1.0).blend(e, v.lt(0.0)).div(e.add(1.0)))
          .intoArray(slope, i);
    }
  }

  private static void negateSizes(double[] x, double[] result, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector.fromArray(SPECIES, x, i).abs().neg().intoArray(result, i);
    }
  }

  private static void addPositiveParts(double[] x, double[] sum) {
    for (int i = 0; i < ROWS; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector.fromArray(SPECIES, sum, i).add(v.blend(0.0, v.lt(0.0))).intoArray(sum, i);
    }
  }

  /** Takes log(1 + e) and e, where e is exp(-|x|), to the softplus and sigmoid of x. */
  private static void restoreSigns(double[] x, double[] softplus, double[] sigmoid, int length) {
    for (int i = 0; i < length; i += WIDTH) {
      DoubleVector v = DoubleVector.fromArray(SPECIES, x, i);
      DoubleVector e = DoubleVector.fromArray(SPECIES, sigmoid, i);
      VectorMask<Double> negative = v.lt(0.0);
      DoubleVector.fromArray(SPECIES, softplus, i)
          .add(v.blend(0.0, negative))
          .intoArray(softplus, i);
      v.broadcast(1.0).blend(e, negative).div(e.add(1.0)).intoArray(sigmoid, i);
    }
  }

  @Override
  public boolean isVector() {
    return true;
  }
}
