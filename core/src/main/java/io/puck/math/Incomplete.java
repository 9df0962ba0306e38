package io.puck.math;

import static io.puck.math.Saddlepoint.LARGE;

/**
 * The logs of the regularised incomplete gamma functions, the lower P(a, x) and the upper Q(a, x).
 * Libraries give neither the logs in the far tails nor the derivatives by the shape, which ride
 * along the same series and continued fraction (DLMF 8.7.1 and 8.9.2).
 *
 * <p>The tail on the far side of x from the bulk is computed, and the other is its complement. The
 * log of x outlasts its underflow.
 */
public final class Incomplete {
  static final int MOST_TERMS = 1_000_000;

  private static final double EPSILON = 1e-15;

  private Incomplete() {}

  /** The log of a tail; or with {@code slope} its derivative by a. */
  public static double logGamma(double a, double x, boolean upper, boolean slope) {
    double value = logGamma(a, x, Math.log(x), upper);
    return slope ? byShape(a, x, Math.log(x), upper, value) : value;
  }

  public static double logGamma(double a, double x, double logX, boolean upper) {
    if (Double.isNaN(a + x) || a <= 0 || x < 0) {
      return Double.NaN;
    }
    if (isEnd(x, logX)) {
      return upper == (x == 0) ? 0 : Double.NEGATIVE_INFINITY;
    }
    boolean above = isAboveBulk(a, x);
    double tail =
        a < Gammas.SMALL && !above
            ? a * logX - Gammas.logRising(1, a) + smallShapeSeries(a, x, false)
            : Saddlepoint.logGammaDensity(a, x, logX) + logX + logRatio(a, x, false);
    return upper == above ? tail : Elementary.log1mExp(tail);
  }

  /** The derivative of the log of a tail by a, given its value. */
  public static double byShape(double a, double x, double logX, boolean upper, double value) {
    if (Double.isNaN(value) || isEnd(x, logX)) {
      return Double.isNaN(value) ? value : 0;
    }
    boolean above = isAboveBulk(a, x);
    double slope =
        a < Gammas.SMALL && !above
            ? logX - Special.digamma(1 + a) + smallShapeSeries(a, x, true)
            : Saddlepoint.gammaByShape(a, x, logX) + logRatio(a, x, true);
    return upper == above ? slope : -slope * Elementary.expm1(-value);
  }

  /** The derivative of the log of a tail by the log of x, given its value. */
  public static double byLogX(double a, double x, double logX, boolean upper, double value) {
    if (isEnd(x, logX)) {
      return 0;
    }
    double log =
        value < Special.FAR_TAIL
            ? -logRatio(a, x, false)
            : Saddlepoint.logGammaDensity(a, x, logX) + logX - value;
    return upper ? -Math.exp(log) : Math.exp(log);
  }

  /** The log of the gamma density with unit scale. */
  public static double logGammaDensity(double a, double x) {
    return Saddlepoint.logGammaDensity(a, x, Math.log(x));
  }

  private static boolean isEnd(double x, double logX) {
    return Double.isInfinite(x) || Double.isInfinite(logX);
  }

  private static boolean isAboveBulk(double a, double x) {
    return x - a >= 1;
  }

  /**
   * The log of the far tail over the density of log x. Here and below, with {@code slope} the
   * derivative by a takes the value's place.
   */
  private static double logRatio(double a, double x, boolean slope) {
    if (a > LARGE) {
      return quadrature(a, x, slope);
    }
    return isAboveBulk(a, x) ? gammaFraction(a, x, slope) : gammaSeries(a, x, slope);
  }

  /** The series' length grows with the shape, so a large one integrates over log x. */
  private static double quadrature(double a, double x, boolean slope) {
    double reach = TailRule.reach(Math.abs(x - a), x);
    double end = isAboveBulk(a, x) ? reach : -reach;
    double sum = 0;
    double moment = 0;
    for (int i = 0; i < TailRule.SIZE; i++) {
      double t = end * TailRule.node(i);
      double mass = TailRule.weight(i) * Math.exp((a - x) * t - x * Elementary.expm1mx(t));
      sum += mass;
      moment += mass * t;
    }
    return slope ? moment / sum : Math.log(reach * sum);
  }

  /** The log of 1F1(a; a + 1; -x), which keeps its digits as a and it tend to 0. */
  private static double smallShapeSeries(double a, double x, boolean slope) {
    double term = 1;
    double sum = 0;
    double sumSlope = 0;
    for (int n = 1; Math.abs(term) > 0.01 * EPSILON; n++) {
      term *= -x / n;
      sum += term / (a + n);
      sumSlope += term * n / ((a + n) * (a + n));
    }
    return slope ? sumSlope / (1 + a * sum) : Elementary.log1p(a * sum);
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

  static boolean isSettled(double factor, double change, double logSlope) {
    return Math.abs(factor - 1) < EPSILON && Math.abs(change) < 1e-13 * (1 + Math.abs(logSlope));
  }
}
