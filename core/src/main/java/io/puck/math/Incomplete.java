package io.puck.math;

import static io.puck.math.Elementary.log1mExp;

/**
 * The logs of the regularised incomplete gamma and beta functions. Libraries give neither the logs
 * in the far tails nor the derivatives by the shapes, which ride along the same series and
 * continued fractions (DLMF 8.7.1, 8.9.2 and 8.17.22).
 */
public final class Incomplete {
  private static final int MOST_TERMS = 1_000_000;
  private static final double EPSILON = 1e-15;

  private Incomplete() {}

  /** The log of the lower tail P(a, x) or the upper Q(a, x); or with {@code slope} its one by a. */
  public static double logGamma(double a, double x, boolean upper, boolean slope) {
    if (Double.isNaN(a + x) || a <= 0 || x < 0) {
      return Double.NaN;
    }
    if (x == 0 || Double.isInfinite(x)) {
      return slope || (upper == (x == 0)) ? 0 : Double.NEGATIVE_INFINITY;
    }
    boolean directIsUpper = x >= a + 1;
    double direct = gammaTail(a, x, directIsUpper, slope);
    if (upper == directIsUpper) {
      return direct;
    }
    return slope ? otherSlope(direct, gammaTail(a, x, directIsUpper, false)) : log1mExp(direct);
  }

  /** The log of the gamma density with unit scale. */
  public static double logGammaDensity(double a, double x) {
    return a < Special.STIRLING_FROM
        ? Elementary.weigh(a - 1, Math.log(x)) - x - Gammas.logGamma(a)
        : (a - 1) * Math.log(x / a)
            + (a - x)
            - 0.5 * Math.log(a)
            - Special.LOG_SQRT_2PI
            - Special.stirlingError(a);
  }

  private static double gammaTail(double a, double x, boolean upper, boolean slope) {
    double front = slope ? Math.log(x) - Special.digamma(a) : logGammaDensity(a, x) + Math.log(x);
    return front + (upper ? gammaFraction(a, x, slope) : gammaSeries(a, x, slope));
  }

  private static double gammaSeries(double a, double x, boolean slope) {
    double term = 1 / a;
    double harmonic = 1 / a;
    double sum = term;
    double sumSlope = -term * harmonic;
    for (int n = 1; term > 0.1 * EPSILON * sum; n++) {
      if (n > MOST_TERMS) {
        return Double.NaN;
      }
      term *= x / (a + n);
      harmonic += 1 / (a + n);
      sum += term;
      sumSlope -= term * harmonic;
    }
    return slope ? sumSlope / sum : Math.log(sum);
  }

  /** Lentz's method, with the derivative of each of its two ratios. */
  private static double gammaFraction(double a, double x, boolean slope) {
    double value = x + 1 - a;
    double logSlope = -1 / value;
    double c = value;
    double cSlope = -1;
    double d = 0;
    double dSlope = 0;
    for (int n = 1; n < MOST_TERMS; n++) {
      double top = n * (a - n);
      double bottom = x + 2 * n + 1 - a;
      double next = 1 / (bottom + top * d);
      dSlope = -next * next * (n * d + top * dSlope - 1);
      d = next;
      cSlope = (n - top * cSlope / c) / c - 1;
      c = bottom + top / c;
      double change = cSlope / c + dSlope / d;
      value *= c * d;
      logSlope += change;
      if (isSettled(c * d, slope ? change : 0, logSlope)) {
        return slope ? -logSlope : -Math.log(value);
      }
    }
    return Double.NaN;
  }

  /** The log of I_x(a, b). The caller gives 1 - x too, which it may know better. */
  public static double logBeta(double a, double b, double x, double rest) {
    return logBeta(a, b, x, rest, 0, 0);
  }

  /** Unless both are 0, the derivative in the direction ({@code byA}, {@code byB}). */
  public static double logBeta(double a, double b, double x, double rest, double byA, double byB) {
    boolean slope = byA != 0 || byB != 0;
    if (!(a > 0 && b > 0 && x >= 0 && rest >= 0)) {
      return Double.NaN;
    }
    if (x == 0 || rest == 0) {
      return slope || rest == 0 ? 0 : Double.NEGATIVE_INFINITY;
    }
    if (x < (a + 1) / (a + b + 2)) {
      return betaTail(a, b, x, rest, byA, byB);
    }
    double other = betaTail(b, a, rest, x, 0, 0);
    return slope ? otherSlope(betaTail(b, a, rest, x, byB, byA), other) : log1mExp(other);
  }

  /** The derivative of {@link #logBeta} by x, given its value; 0 at the ends. */
  public static double logBetaSlope(double a, double b, double x, double rest, double value) {
    return x == 0 || rest == 0
        ? 0
        : Math.exp((a - 1) * log(x, rest) + (b - 1) * log(rest, x) - Gammas.logBeta(a, b) - value);
  }

  private static double betaTail(
      double a, double b, double x, double rest, double byA, double byB) {
    boolean slope = byA != 0 || byB != 0;
    double value = 1;
    double logSlope = 0;
    double c = 1;
    double cSlope = 0;
    double d = 0;
    double dSlope = 0;
    for (int n = 1; ; n++) {
      int m = n / 2;
      boolean odd = n % 2 == 1;
      double scale = x / ((a + n - 1) * (a + n));
      double top = scale * (odd ? -(a + m) * (a + b + m) : m * (b - m));
      double topSlope =
          scale * (odd ? -byA * (a + b + m) - (a + m) * (byA + byB) : m * byB)
              - top * byA * (1 / (a + n - 1) + 1 / (a + n));
      double next = 1 / (1 + top * d);
      dSlope = -next * next * (topSlope * d + top * dSlope);
      d = next;
      cSlope = (topSlope - top * cSlope / c) / c;
      c = 1 + top / c;
      double change = cSlope / c + dSlope / d;
      value *= c * d;
      logSlope += change;
      if (n > MOST_TERMS || Double.isNaN(value)) {
        return Double.NaN;
      }
      // An even term can be tiny long before the fraction has settled.
      if (odd && isSettled(c * d, change, logSlope)) {
        break;
      }
    }
    return slope
        ? byA * (log(x, rest) + Gammas.digammaRise(a, b) - 1 / a)
            + byB * (log(rest, x) + Gammas.digammaRise(b, a))
            - logSlope
        : a * log(x, rest) + b * log(rest, x) - Gammas.logBeta(a, b) - Math.log(a * value);
  }

  private static double log(double x, double rest) {
    return x > 0.5 ? Elementary.log1p(-rest) : Math.log(x);
  }

  private static boolean isSettled(double factor, double change, double logSlope) {
    return Math.abs(factor - 1) < EPSILON && Math.abs(change) < 1e-13 * (1 + Math.abs(logSlope));
  }

  /** The slope of the log of one tail, from the slope and value of the log of the other. */
  private static double otherSlope(double slope, double value) {
    return -slope / Elementary.expm1(-value);
  }
}
