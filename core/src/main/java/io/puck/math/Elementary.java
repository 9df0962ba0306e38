package io.puck.math;

/**
 * Functions built on {@code Math.exp} and {@code Math.log}, to a few ulps. On Java 17 the JDK's own
 * versions of most of them are native calls, and several times slower.
 */
public final class Elementary {
  private static final double LOG_2 = Math.log(2);

  /** Beyond this, adding 1 changes nothing that these functions return. */
  private static final double HUGE = 1e16;

  private Elementary() {}

  /** The rounding of 1 + x is made good to first order. */
  public static double log1p(double x) {
    double u = 1 + x;
    return u > 0 && u < HUGE ? Math.log(u) + (x - (u - 1)) / u : Math.log(u);
  }

  /** Kahan's method. */
  public static double expm1(double x) {
    double u = Math.exp(x);
    return u == 1 ? x : Math.abs(x) > 0.5 ? u - 1 : (u - 1) * x / Math.log(u);
  }

  /** The value of log(1 + x) - x, by the series for 2 atanh(x / (2 + x)) where that cancels. */
  public static double log1pmx(double x) {
    if (!(Math.abs(x) < 0.05)) {
      return log1p(x) - x;
    }
    double s = x / (2 + x);
    double z = s * s;
    return s * (z * (2.0 / 3 + z * (2.0 / 5 + z * (2.0 / 7 + z * 2 / 9))) - x);
  }

  /** The value of e^x - 1 - x. */
  public static double expm1mx(double x) {
    return Math.abs(x) < 0.05 ? -log1pmx(expm1(x)) : expm1(x) - x;
  }

  /** The value of log(1 + w x^2), even if the square overflows. */
  public static double log1pSquare(double x, double w) {
    double square = x * w * x;
    return square > Double.MAX_VALUE ? 2 * Math.log(Math.abs(x)) + Math.log(w) : log1p(square);
  }

  /** The value of x / (1 + w x^2), even if the square overflows. */
  public static double overOnePlusSquare(double x, double w) {
    double square = x * w * x;
    return square > Double.MAX_VALUE ? 1 / x / w : x / (1 + square);
  }

  /** The value of log(x / y), given the difference of the logs, which cancels if they are close. */
  public static double logRatio(double x, double y, double difference) {
    return Math.abs(difference) < 1e-3 ? log1p((x - y) / y) : difference;
  }

  public static double tanh(double x) {
    double e = expm1(-2 * Math.abs(x));
    return Math.copySign(e / (e + 2), x);
  }

  public static double asinh(double x) {
    double a = Math.abs(x);
    return Math.copySign(
        a > HUGE ? Math.log(a) + LOG_2 : log1p(a + a * a / (1 + Math.sqrt(1 + a * a))), x);
  }

  public static double acosh(double x) {
    return x > HUGE ? Math.log(x) + LOG_2 : log1p(x - 1 + Math.sqrt((x - 1) * (x + 1)));
  }

  /** The logistic function, given {@code small} = e^-|x|. */
  public static double sigmoid(double x, double small) {
    return (x < 0 ? small : 1) / (1 + small);
  }

  /** The value of log(1 - e^x). */
  public static double log1mExp(double x) {
    return x > -LOG_2 ? Math.log(-expm1(x)) : log1p(-Math.exp(x));
  }

  public static double logSumExp(double a, double b) {
    double larger = Math.max(a, b);
    return Double.isInfinite(larger) ? larger : larger + log1p(Math.exp(-Math.abs(a - b)));
  }

  /** The value of e^x / (p e^x + q e^y), which is 0 if x is impossible, whatever y is. */
  public static double share(double x, double y, double p, double q) {
    return x == Double.NEGATIVE_INFINITY ? 0 : 1 / (p + weigh(q, Math.exp(y - x)));
  }

  /** The value of e^b / (e^a - e^b), which is 0 if b is impossible, whatever a is. */
  public static double overDifference(double a, double b) {
    return b == Double.NEGATIVE_INFINITY ? 0 : 1 / expm1(a - b);
  }

  public static double logDiffExp(double a, double b) {
    return b == Double.NEGATIVE_INFINITY ? a : a + log1mExp(b - a);
  }

  /** A product in which 0 wins over infinity, as in 0 log 0. */
  public static double weigh(double weight, double x) {
    return weight == 0 && !Double.isNaN(x) ? 0 : weight * x;
  }

  /** Halves round away from 0. */
  public static double round(double x) {
    double floor = Math.floor(Math.abs(x));
    return Math.copySign(Math.abs(x) - floor >= 0.5 ? floor + 1 : floor, x);
  }
}
