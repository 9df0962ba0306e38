package io.puck.math;

import org.apache.commons.numbers.gamma.Erfcx;

/**
 * The normal distribution function and its relatives, exact far into the tails. Commons Numbers
 * allocates in each call, so it only supplies the coefficients of a Chebyshev series.
 */
public final class NormalTail {
  /** Shepherd and Laframboise (1981): (1 + 2x) erfcx(x) is very smooth in (x - k) / (x + k). */
  public static final double K = 3.75;

  private static final int TERMS = 26;
  private static final double[] SERIES = series();
  private static final double SQRT_HALF = Math.sqrt(0.5);
  private static final double SQRT_2_OVER_PI = Math.sqrt(2 / Math.PI);

  private NormalTail() {}

  /** The coefficients of that series. */
  public static double[] series() {
    double[] series = new double[TERMS];
    for (int node = 0; node < TERMS; node++) {
      double angle = Math.PI * (node + 0.5) / TERMS;
      double x = K * (1 + Math.cos(angle)) / (1 - Math.cos(angle));
      for (int k = 0; k < TERMS; k++) {
        series[k] += (k == 0 ? 1 : 2) * (1 + 2 * x) * Erfcx.value(x) * Math.cos(k * angle) / TERMS;
      }
    }
    return series;
  }

  /** The value of e^(x^2) erfc(x), for x of at least 0. */
  private static double erfcx(double x) {
    double twiceT = 2 - 4 * K / (x + K);
    double even = 0;
    double odd = 0;
    for (int k = TERMS - 1; k > 0; k -= 2) {
      odd = twiceT * even - odd + SERIES[k];
      even = twiceT * odd - even + SERIES[k - 1];
    }
    return (even - 0.5 * twiceT * odd) / (1 + 2 * x);
  }

  public static double erfc(double x) {
    double tail = erfcx(Math.abs(x)) * Math.exp(-x * x);
    return x < 0 ? 2 - tail : tail;
  }

  public static double erf(double x) {
    if (!(Math.abs(x) < 0.5)) {
      return 1 - erfc(x);
    }
    double sum = x;
    double term = x;
    for (int n = 1; n < 14; n++) {
      term *= -x * x / n;
      sum += term / (2 * n + 1);
    }
    return 2 / Math.sqrt(Math.PI) * sum;
  }

  public static double cdf(double z) {
    return 0.5 * erfc(-z * SQRT_HALF);
  }

  public static double logCdf(double z) {
    return z < 0 ? Math.log(0.5 * erfcx(-z * SQRT_HALF)) - 0.5 * z * z : Elementary.log1p(-cdf(-z));
  }

  /** The log of the mass between two points, taken in the tail where it does not cancel. */
  public static double logBetween(double low, double high) {
    return low > 0 ? logBetween(-high, -low) : Elementary.logDiffExp(logCdf(high), logCdf(low));
  }

  /** The derivative of {@link #logCdf}, given its value. */
  public static double logCdfSlope(double z, double logCdf) {
    return z < -8
        ? SQRT_2_OVER_PI / erfcx(-z * SQRT_HALF)
        : Math.exp(-0.5 * z * z - Special.LOG_SQRT_2PI - logCdf);
  }

  /** The value of log Phi(z) + z^2 / 2, which changes slowly in the lower tail. */
  public static double logScaledCdf(double z) {
    return z < 0 ? Math.log(0.5 * erfcx(-z * SQRT_HALF)) : logCdf(z) + 0.5 * z * z;
  }

  /** The same, given {@link #logCdf}. */
  public static double logScaledCdf(double z, double logCdf) {
    return z < -8 ? logScaledCdf(z) : logCdf + 0.5 * z * z;
  }

  /** Its derivative, given {@link #logCdf}; far out, by Laplace's continued fraction. */
  public static double logScaledCdfSlope(double z, double logCdf) {
    if (z > -30) {
      return z + logCdfSlope(z, logCdf);
    }
    double fraction = 0;
    for (int n = 8; n > 0; n--) {
      fraction = n / (fraction - z);
    }
    return fraction;
  }

  /** The derivative of {@link #logBetween} by {@code high}, given its value. */
  public static double logBetweenSlope(double low, double high, double value) {
    if (!(value < Special.FAR_TAIL) || Double.isInfinite(high)) {
      return Math.exp(-0.5 * high * high - Special.LOG_SQRT_2PI - value);
    }
    double logTail = logCdf(-Math.abs(high));
    double hazard = logCdfSlope(-Math.abs(high), logTail);
    return low > 0
        ? hazard * Elementary.overDifference(logCdf(-low), logTail)
        : hazard * (1 + Elementary.overDifference(logTail, logCdf(low)));
  }

  /** Owen's T function, by quadrature of its definition where |a| is at most 1. */
  public static double owensT(double h, double a) {
    h = Math.abs(h);
    if (a < 0) {
      return -owensT(h, -a);
    }
    if (a > 1) {
      double near = cdf(-h);
      double far = cdf(-a * h);
      return 0.5 * (near + far) - near * far - owensT(a * h, 1 / a);
    }
    double end = Math.min(a, 9 / h);
    double sum = 0;
    for (int i = 0; i < TailRule.SIZE; i++) {
      double x = end * TailRule.node(i);
      sum += TailRule.weight(i) * Math.exp(-0.5 * h * h * (1 + x * x)) / (1 + x * x);
    }
    return sum * end / (2 * Math.PI);
  }
}
