package io.puck.math;

import static io.puck.math.Elementary.log1p;
import static io.puck.math.Special.STIRLING_FROM;
import static io.puck.math.Special.stirlingError;
import static io.puck.math.Special.stirlingErrorSlope;

/** The gamma function on the whole line, and ratios of it that do not cancel at large arguments. */
public final class Gammas {
  /**
   * Up to this, the series for a Bessel function is short; above it, the asymptotic one is exact.
   */
  private static final double BESSEL_SERIES_END = 25;

  /** Below this, a step in the argument is too short to take a difference over. */
  static final double SMALL = 1e-3;

  private Gammas() {}

  /** The log of the absolute value. */
  public static double logGamma(double x) {
    if (x == 1 || x == 2) {
      return 0;
    }
    if (Double.isInfinite(x) || isPole(x)) {
      return Double.POSITIVE_INFINITY;
    }
    return x < 0
        ? Math.log(Math.PI / Math.abs(Math.sin(Math.PI * x))) - Special.logGamma(1 - x)
        : Special.logGamma(x);
  }

  public static double gamma(double x) {
    if (isPole(x)) {
      return Double.NaN;
    }
    double size = Math.exp(logGamma(x));
    return x == Math.rint(x) ? Math.rint(size) : x < 0 && Math.floor(x) % 2 != 0 ? -size : size;
  }

  public static double digamma(double x) {
    if (isPole(x)) {
      return Double.NaN;
    }
    return x < 0 ? Special.digamma(1 - x) - Math.PI / Math.tan(Math.PI * x) : Special.digamma(x);
  }

  public static double trigamma(double x) {
    if (x <= 0) {
      return Math.pow(Math.PI / Math.sin(Math.PI * x), 2) - trigamma(1 - x);
    }
    double shift = 0;
    for (; x < STIRLING_FROM; x++) {
      shift += 1 / (x * x);
    }
    double z = 1 / (x * x);
    double series = 1.0 / 6 - z * (1.0 / 30 - z * (1.0 / 42 - z * (1.0 / 30 - z * 5 / 66)));
    return shift + 1 / x + z / 2 + z / x * series;
  }

  /** The derivative of {@link #trigamma}. */
  public static double tetragamma(double x) {
    if (x <= 0) {
      double angle = Math.PI * x;
      return tetragamma(1 - x) - 2 * Math.pow(Math.PI / Math.sin(angle), 3) * Math.cos(angle);
    }
    double shift = 0;
    for (; x < STIRLING_FROM; x++) {
      shift += 2 / (x * x * x);
    }
    double z = 1 / (x * x);
    double series = 0.5 - z * (1.0 / 6 - z * (1.0 / 6 - z * (0.3 - z * 5 / 6)));
    return -shift - z - z / x - z * z * series;
  }

  /** The log of gamma(x + n) / (gamma(x) x^n), which tends to 0 as x grows. */
  public static double risingExcess(double x, double n) {
    if (isShortProduct(x, n)) {
      double product = 1;
      for (int k = 1; k < n; k++) {
        product *= 1 + k / x;
      }
      return Math.log(product);
    }
    return x < STIRLING_FROM || x + n < STIRLING_FROM
        ? logGamma(x + n) - logGamma(x) - n * Math.log(x)
        : (x + n - 0.5) * log1p(n / x) - n + stirlingError(x + n) - stirlingError(x);
  }

  /** The log of gamma(x + n) / gamma(x), which keeps its digits as n tends to 0. */
  public static double logRising(double x, double n) {
    if (n == 0) {
      return 0;
    }
    if (n > 0 && n < SMALL && x > 0) {
      double shift = 0;
      for (; x < STIRLING_FROM; x++) {
        shift += log1p(n / x);
      }
      double excess = (x + n - 0.5) * log1p(n / x) - n + n * stirlingErrorSlope(x + n / 2);
      return excess + n * Math.log(x) - shift;
    }
    return x < STIRLING_FROM || x + n < STIRLING_FROM
        ? logGamma(x + n) - logGamma(x)
        : risingExcess(x, n) + n * Math.log(x);
  }

  /** The value of digamma(x + n) - digamma(x), which keeps its digits as n tends to 0. */
  public static double digammaRise(double x, double n) {
    if (n > 0 && n < SMALL && x > 0) {
      double shift = 0;
      for (; x < STIRLING_FROM; x++) {
        shift += n / (x + n) / x;
      }
      return shift + n * trigamma(x + n / 2) + n * n * n / (12 * x * x * x);
    }
    if (isShortProduct(x, n)) {
      double sum = 0;
      for (int k = 0; k < n; k++) {
        sum += 1 / (x + k);
      }
      return sum;
    }
    return x < STIRLING_FROM || x + n < STIRLING_FROM
        ? digamma(x + n) - digamma(x)
        : log1p(n / x)
            + 0.5 * n / (x * (x + n))
            + stirlingErrorSlope(x + n)
            - stirlingErrorSlope(x);
  }

  public static double logBeta(double a, double b) {
    double small = Math.min(a, b);
    double large = Math.max(a, b);
    if (!(small >= STIRLING_FROM)) {
      return small == 0
          ? Double.POSITIVE_INFINITY
          : logGamma(small) - risingExcess(large, small) - small * Math.log(large);
    }
    double share = small / (a + b);
    return (small - 0.5) * Math.log(share)
        + large * log1p(-share)
        + Special.LOG_SQRT_2PI
        - 0.5 * Math.log(large)
        + (stirlingError(a) + stirlingError(b) - stirlingError(a + b));
  }

  public static double logChoose(double n, double k) {
    return k == 0 || k == n ? 0 : -log1p(n) - logBeta(n - k + 1, k + 1);
  }

  /** The log of e^-x I0(x), for the modified Bessel function of the first kind. */
  public static double logScaledBessel(double x) {
    return log1p(besselSeries(0, x))
        - (x < BESSEL_SERIES_END ? x : Special.LOG_SQRT_2PI + 0.5 * Math.log(x));
  }

  /** The derivative of {@link #logScaledBessel}, which is I1(x) / I0(x) - 1. */
  public static double logScaledBesselSlope(double x) {
    double zeroth = besselSeries(0, x);
    double first = besselSeries(1, x);
    return x < BESSEL_SERIES_END
        ? x / 2 * (1 + first) / (1 + zeroth) - 1
        : (first - zeroth) / (1 + zeroth);
  }

  /** The terms after the leading 1, of the power series or the asymptotic one. */
  private static double besselSeries(double order, double x) {
    double sum = 0;
    double term = 1;
    for (double k = 1; Math.abs(term) > 1e-17 * (1 + sum); k++) {
      term *=
          x < BESSEL_SERIES_END
              ? x * x / (4 * k * (k + order))
              : ((2 * k - 1) * (2 * k - 1) - 4 * order * order) / (8 * k * x);
      sum += term;
    }
    return sum;
  }

  private static boolean isShortProduct(double x, double n) {
    return n >= 0 && n <= STIRLING_FROM && n == Math.rint(n) && x > 1e-12;
  }

  private static boolean isPole(double x) {
    return x <= 0 && x == Math.rint(x);
  }
}
