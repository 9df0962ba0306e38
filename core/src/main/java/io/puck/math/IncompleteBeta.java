package io.puck.math;

import static io.puck.math.Elementary.log1p;
import static io.puck.math.Saddlepoint.LARGE;

/**
 * The log of the regularised incomplete beta function I_x(a, b), and its derivatives. The caller
 * gives 1 - x too, which it may know better, and the log odds, which outlast underflow.
 *
 * <p>The tail on the far side of x from the bulk is computed, and the other is its complement.
 */
public final class IncompleteBeta {
  private IncompleteBeta() {}

  public static double log(double a, double b, double x, double rest, double logOdds) {
    if (!(a > 0 && b > 0 && x >= 0 && rest >= 0)) {
      return Double.NaN;
    }
    if (Double.isInfinite(logOdds)) {
      return Math.min(logOdds, 0);
    }
    return isBelowBulk(a, b, x, rest)
        ? tail(a, b, x, rest, logOdds)
        : Elementary.log1mExp(tail(b, a, rest, x, -logOdds));
  }

  /** The derivative of {@link #log} by a, or else by b, given its value. */
  public static double byShape(
      double a, double b, double x, double rest, double logOdds, double value, boolean byA) {
    if (Double.isNaN(value) || Double.isInfinite(logOdds)) {
      return Double.isNaN(value) ? value : 0;
    }
    return isBelowBulk(a, b, x, rest)
        ? tailSlope(a, b, x, rest, logOdds, byA)
        : -tailSlope(b, a, rest, x, -logOdds, !byA) * Elementary.expm1(-value);
  }

  /** The derivative of {@link #log} by the log odds, given its value. */
  public static double byLogOdds(
      double a, double b, double x, double rest, double logOdds, double value) {
    if (Double.isInfinite(logOdds)) {
      return 0;
    }
    return Math.exp(
        value < Special.FAR_TAIL
            ? -logRatio(a, b, x, rest, 0, 0)
            : logDensity(a, b, x, rest, logOdds) - value);
  }

  private static boolean isBelowBulk(double a, double b, double x, double rest) {
    return x * (b + 1) < rest * (a + 1);
  }

  private static double logOf(double x, double rest, double logOdds) {
    return x > 0.5 ? log1p(-rest) : x < Double.MIN_NORMAL ? logOdds : Math.log(x);
  }

  private static double logDensity(double a, double b, double x, double rest, double logOdds) {
    return Saddlepoint.logOddsDensity(
        a, b, a * rest - b * x, logOf(x, rest, logOdds), logOf(rest, x, -logOdds));
  }

  private static double tail(double a, double b, double x, double rest, double logOdds) {
    return a < Gammas.SMALL
        ? a * logOf(x, rest, logOdds)
            + Gammas.logRising(b, a)
            - Gammas.logRising(1, a)
            + series(a, b, x, 0, 0)
        : logDensity(a, b, x, rest, logOdds) + logRatio(a, b, x, rest, 0, 0);
  }

  private static double tailSlope(
      double a, double b, double x, double rest, double logOdds, boolean byA) {
    if (a < Gammas.SMALL) {
      return byA
          ? logOf(x, rest, logOdds)
              + Special.digamma(a + b)
              - Special.digamma(1 + a)
              + series(a, b, x, 1, 0)
          : Gammas.digammaRise(b, a) + series(a, b, x, 0, 1);
    }
    // A step of the shape's own size keeps the terms' slopes from underflowing.
    double step = Math.max(1, byA ? a : b);
    double gap = a * rest - b * x;
    return byA
        ? Saddlepoint.betaByShape(a, b, gap, logOf(x, rest, logOdds))
            + logRatio(a, b, x, rest, step, 0) / step
        : Saddlepoint.betaByShape(b, a, -gap, logOf(rest, x, -logOdds))
            + logRatio(a, b, x, rest, 0, step) / step;
  }

  /**
   * The log of the tail over the density of the log odds. Here and below, unless both are 0, the
   * derivative in the direction ({@code byA}, {@code byB}) takes the value's place.
   */
  private static double logRatio(
      double a, double b, double x, double rest, double byA, double byB) {
    return Math.min(a, b) > LARGE
        ? quadrature(a, b, x, rest, byA, byB)
        : fraction(a, b, x, rest, byA, byB);
  }

  /** The log of 2F1(a, 1 - b; a + 1; x), which keeps its digits as a and it tend to 0. */
  private static double series(double a, double b, double x, double byA, double byB) {
    double term = 1;
    double termSlope = 0;
    double sum = 0;
    double sumSlope = 0;
    for (int n = 1; Math.abs(term) + Math.abs(termSlope) > 1e-17 * x; n++) {
      termSlope = (termSlope * (n - b) - term * byB) * x / n;
      term *= (n - b) * x / n;
      sum += term / (a + n);
      sumSlope += (a * termSlope + byA * term * n / (a + n)) / (a + n);
    }
    return byA != 0 || byB != 0 ? sumSlope / (1 + a * sum) : log1p(a * sum);
  }

  /**
   * The even part of the continued fraction DLMF 8.17.22, by Lentz's method. Written in a (1 - x) -
   * b x, it does not cancel when a is huge and x is next to 1.
   */
  private static double fraction(
      double a, double b, double x, double rest, double byA, double byB) {
    double gap = a * rest - b * x + 1;
    double gapSlope = byA * rest - byB * x;
    double first = 0;
    double firstSlope = 0;
    double value = 0;
    double logSlope = 0;
    double c = 0;
    double cSlope = 0;
    double d = 0;
    double dSlope = 0;
    for (int m = 1; m < Incomplete.MOST_TERMS; m++) {
      double under = 1 / (a + (2 * m - 1));
      double over = 1 / (a + (2 * m + 1));
      // The factor a of the first two terms is taken outside.
      double lead = m == 1 ? 1 : a + (m - 1);
      double total = a + b + (m - 1);
      double scale = lead * under * (total * x * under) * m * x;
      double top = scale * (b - m);
      double topSlope =
          top * ((m == 1 ? 0 : byA / lead) + (byA + byB) / total - 2 * byA * under) + scale * byB;
      double far = gap + m * (1 + rest);
      double bottom = m + m * ((b - m) * x) * under + (a + m) * over * far;
      double bottomSlope =
          m * x * (byB - (b - m) * (byA * under)) * under
              + byA * over * (m + 1) * over * far
              + (a + m) * over * gapSlope;
      if (m == 1) {
        first = top;
        firstSlope = topSlope;
        value = bottom;
        logSlope = bottomSlope / bottom;
        c = bottom;
        cSlope = logSlope;
        continue;
      }
      // The slopes of c and d are those of their logs.
      double next = 1 / (bottom + top * d);
      dSlope = -next * (bottomSlope + d * (topSlope + top * dSlope));
      d = next;
      double rise = (topSlope - top * cSlope) / c;
      c = bottom + top / c;
      cSlope = (bottomSlope + rise) / c;
      value *= c * d;
      logSlope += cSlope + dSlope;
      if (Double.isNaN(value) || Incomplete.isSettled(c * d, cSlope + dSlope, logSlope)) {
        double start = gap / (a + 1);
        double whole = start + first / value;
        double wholeSlope =
            (gapSlope - start * byA) / (a + 1) + (firstSlope - first * logSlope) / value;
        return byA != 0 || byB != 0 ? -byA / a - wholeSlope / whole : -Math.log(a * whole);
      }
    }
    return Double.NaN;
  }

  /** The fraction's length grows with the shapes, so large ones integrate over the log odds. */
  private static double quadrature(
      double a, double b, double x, double rest, double byA, double byB) {
    double gap = a * rest - b * x;
    double reach = TailRule.reach(gap, (a + b) * x * rest);
    double less = Math.min(x, rest);
    double sum = 0;
    double sumSlope = 0;
    for (int i = 0; i < TailRule.SIZE; i++) {
      double s = reach * TailRule.node(i);
      double t = x < rest ? -s : s;
      double curve = Elementary.expm1mx(t);
      double bend = Elementary.log1pmx(less * (t + curve)) + less * curve;
      double mass = TailRule.weight(i) * Math.exp(-gap * s - (a + b) * bend);
      sum += mass;
      sumSlope += mass * (byB * (x * s - bend) - byA * (rest * s + bend));
    }
    return byA != 0 || byB != 0 ? sumSlope / sum : Math.log(reach * sum);
  }
}
