package io.puck.math;

import org.apache.commons.numbers.gamma.InverseErfc;

/**
 * Special functions that stay accurate far into their tails. Those that likelihoods use allocate
 * nothing.
 */
public final class Special {
  public static final double LOG_SQRT_2PI = 0.9189385332046728;

  /** From here up, Stirling's series as used below is exact to rounding. */
  public static final int STIRLING_FROM = 16;

  /** Below this log of a tail, the difference from the log of its density has lost digits. */
  public static final double FAR_TAIL = -1000;

  private static final double SQRT_2 = Math.sqrt(2);

  private Special() {}

  /** The value of log(1 + e^x). */
  public static double softplus(double x) {
    return Math.max(x, 0) + Math.log1p(Math.exp(-Math.abs(x)));
  }

  public static double sigmoid(double x) {
    double e = Math.exp(-Math.abs(x));
    return (x < 0 ? e : 1) / (1 + e);
  }

  public static double logSumExp(double a, double b) {
    double larger = Math.max(a, b);
    return Double.isInfinite(larger) ? larger : larger + Math.log1p(Math.exp(-Math.abs(a - b)));
  }

  public static double normalQuantile(double p) {
    return -SQRT_2 * InverseErfc.value(2 * p);
  }

  /** The log gamma function, for x above 0. */
  public static double logGamma(double x) {
    double product = 1;
    while (x > 0 && x < STIRLING_FROM) {
      product *= x;
      x++;
    }
    return (x - 0.5) * Math.log(x) - x + LOG_SQRT_2PI + stirlingError(x) - Math.log(product);
  }

  /** The derivative of {@link #logGamma}. */
  public static double digamma(double x) {
    double shift = 0;
    while (x > 0 && x < STIRLING_FROM) {
      shift += 1 / x;
      x++;
    }
    return Math.log(x) - 0.5 / x + stirlingErrorSlope(x) - shift;
  }

  /** What log gamma exceeds (x - 1/2) log x - x + log sqrt(2 pi) by, for x above 0. */
  public static double stirlingError(double x) {
    if (x > 0 && x < STIRLING_FROM) {
      return logGamma(x) - ((x - 0.5) * Math.log(x) - x + LOG_SQRT_2PI);
    }
    double z = 1 / (x * x);
    return (1.0 / 12 - z * (1.0 / 360 - z * (1.0 / 1260 - z * (1.0 / 1680 - z / 1188)))) / x;
  }

  /** The derivative of {@link #stirlingError}. */
  public static double stirlingErrorSlope(double x) {
    if (x > 0 && x < STIRLING_FROM) {
      return digamma(x) - (Math.log(x) - 0.5 / x);
    }
    double z = 1 / (x * x);
    return -z * (1.0 / 12 - z * (1.0 / 120 - z * (1.0 / 252 - z * (1.0 / 240 - z / 132))));
  }
}
