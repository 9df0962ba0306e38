package io.puck.math;

import java.io.Serializable;
import java.math.BigInteger;

/**
 * A sum of finite doubles with no rounding until it is read, so that it does not depend on how the
 * rows were split or ordered. A fixed-point number in base 2^32 spans the range of doubles.
 */
public final class ExactSum implements Serializable {
  private static final long serialVersionUID = 1;

  private static final long DIGIT = 0xffffffffL;

  private final long[] digits = new long[68];
  private int sinceCarry;
  private boolean overflowed;

  public void add(double x) {
    overflowed |= !Double.isFinite(x);
    long bits = Double.doubleToRawLongBits(x);
    int exponent = (int) (bits >>> 52) & 0x7ff;
    long mantissa = (bits & 0xfffffffffffffL) | (exponent == 0 ? 0 : 1L << 52);
    int position = Math.max(exponent - 1, 0);
    int digit = position / 32;
    int shift = position % 32;
    long sign = bits < 0 ? -1 : 1;
    long upper = mantissa >>> (32 - shift);
    digits[digit] += sign * ((mantissa << shift) & DIGIT);
    digits[digit + 1] += sign * (upper & DIGIT);
    digits[digit + 2] += sign * (upper >>> 32);
    if (++sinceCarry == 1 << 29) {
      carry();
    }
  }

  public void add(ExactSum other) {
    for (int i = 0; i < digits.length; i++) {
      digits[i] += other.digits[i];
    }
    overflowed |= other.overflowed;
    carry();
  }

  /** The rounded sum; NaN if a term was not finite. */
  public double value() {
    BigInteger sum = BigInteger.ZERO;
    for (int i = digits.length - 1; i >= 0; i--) {
      sum = sum.shiftLeft(32).add(BigInteger.valueOf(digits[i]));
    }
    int dropped = Math.max(sum.bitLength() - 128, 0);
    return overflowed
        ? Double.NaN
        : Math.scalb(sum.shiftRight(dropped).doubleValue(), dropped - 1074);
  }

  private void carry() {
    for (int i = 0; i + 1 < digits.length; i++) {
      digits[i + 1] += digits[i] >> 32;
      digits[i] &= DIGIT;
    }
    sinceCarry = 0;
  }
}
