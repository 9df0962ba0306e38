package io.puck.math;

/** The constants of the kernels' exponential and logarithm. */
final class Series {
  static final double LOG2_E = 1.4426950408889634;

  /** The leading bits of log 2, so that a product with an exponent is exact. */
  static final double LN2_HIGH = 0x1.62e42feep-1;

  static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Adding this rounds to an integer, and leaves it, biased as an exponent, in the low bits. */
  static final double ROUNDER = 0x1.8p52 + 1023;

  static final double EXP_MIN = -708;
  static final double EXP_MAX = 709;

  // Taylor's series; on |r| <= log(2) / 2 the first term left out is below 5e-18.
  static final double E2 = 1.0 / 2;
  static final double E3 = E2 / 3;
  static final double E4 = E3 / 4;
  static final double E5 = E4 / 5;
  static final double E6 = E5 / 6;
  static final double E7 = E6 / 7;
  static final double E8 = E7 / 8;
  static final double E9 = E8 / 9;
  static final double E10 = E9 / 10;
  static final double E11 = E10 / 11;
  static final double E12 = E11 / 12;
  static final double E13 = E12 / 13;

  static final long ONE_BITS = 0x3ff0000000000000L;
  static final long SQRT_HALF_BITS = 0x3fe6a09e667f3bcdL;
  static final long EXPONENT_MASK = 0x7ff0000000000000L;

  /** The bits of 2^52: or-ing a small integer into them converts it to a double. */
  static final long INTEGER_BITS = 0x4330000000000000L;

  static final double INTEGER_BIAS = 0x1p52 + 1023;

  // log m = 2 atanh s with s = (m - 1) / (m + 1); |s| <= 0.172 for m in [1 / sqrt 2, sqrt 2].
  static final double L3 = 2.0 / 3;
  static final double L5 = 2.0 / 5;
  static final double L7 = 2.0 / 7;
  static final double L9 = 2.0 / 9;
  static final double L11 = 2.0 / 11;
  static final double L13 = 2.0 / 13;
  static final double L15 = 2.0 / 15;
  static final double L17 = 2.0 / 17;
  static final double L19 = 2.0 / 19;

  private Series() {}
}
