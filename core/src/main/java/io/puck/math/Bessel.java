package io.puck.math;

/** Bessel functions. The time that they take grows with the argument. */
public final class Bessel {
  private static final double EULER = 0.5772156649015329;
  private static final double LARGEST = 1e8;
  private static final double RESCALE = 1e150;
  private static final double NEGLIGIBLE = 1e-17;

  private Bessel() {}

  /** J, of a whole order. */
  public static double first(double order, double x) {
    int n = (int) Math.abs(order);
    double sign = n % 2 == 1 && (order < 0) != (x < 0) ? -1 : 1;
    return Math.abs(x) < 1e-10
        ? sign * (n == 0 ? 1 : Math.exp(n * Math.log(Math.abs(x) / 2) - Gammas.logGamma(n + 1.0)))
        : sign * recur(n, Math.abs(x), false);
  }

  /** Y, of a whole order. */
  public static double second(double order, double x) {
    int n = (int) Math.abs(order);
    return (n % 2 == 1 && order < 0 ? -1 : 1)
        * (x == 0 ? Double.NEGATIVE_INFINITY : recur(n, x, true));
  }

  /** Miller's recurrence down the orders of J, whose terms also give Neumann's series for Y. */
  private static double recur(int n, double x, boolean second) {
    if (!(x > 0 && x < LARGEST)) {
      return Double.NaN;
    }
    double reach = Math.max(x, second ? 0 : n);
    double above = 0;
    double current = 1;
    double wanted = 0;
    double total = 0;
    double even = 0;
    double odd = 0;
    for (int k = 2 * (int) ((reach + 15 * Math.cbrt(reach)) / 2 + 10); k > 0; k--) {
      double below = 2 * k / x * current - above;
      if (k % 2 == 0) {
        double share = (k % 4 == 0 ? 2.0 : -2.0) / k;
        total += 2 * current;
        even += share * current;
        odd += share * (below - above);
      }
      wanted = k == n ? current : wanted;
      double scale = Math.abs(below) > RESCALE ? 1 / Math.abs(below) : 1;
      above = current * scale;
      current = below * scale;
      wanted *= scale;
      total *= scale;
      even *= scale;
      odd *= scale;
    }
    total += current;
    if (!second) {
      return (n == 0 ? current : wanted) / total;
    }
    double log = Math.log(x / 2) + EULER;
    double y = 2 / Math.PI * (log * current - 2 * even) / total;
    double next = 2 / Math.PI * (log * above - current / x + odd) / total;
    for (int k = 1; k <= n; k++) {
      double after = Double.isInfinite(next) ? next : 2 * k / x * next - y;
      y = next;
      next = after;
    }
    return y;
  }

  /** I, of a whole order. */
  public static double modifiedFirst(double order, double x) {
    return (x < 0 && order % 2 != 0 ? -1 : 1)
        * Math.exp(logModifiedFirst(Math.abs(order), Math.abs(x)));
  }

  /** The log of I, of an order above -1. */
  public static double logModifiedFirst(double order, double x) {
    return series(order, x, 0);
  }

  public static double logModifiedFirstByOrder(double order, double x) {
    return series(order, x, 1);
  }

  public static double logModifiedFirstByArgument(double order, double x) {
    return series(order, x, 2);
  }

  /**
   * The power series, summed both ways from its largest term: its log, or that's derivative by
   * argument 1 or 2.
   */
  private static double series(double order, double x, int by) {
    if (x == 0) {
      return order == 0 ? 0 : by == 2 ? order / x : -order / x;
    }
    if (!(x > 0 && x < LARGEST * LARGEST / 1e4 && order > -1)) {
      return x == Double.POSITIVE_INFINITY && by == 0 ? x : Double.NaN;
    }
    double quarter = x * x / 4;
    double peak = Math.floor((Math.hypot(order, x) - order) / 2);
    double total = 0;
    double moment = 0;
    for (int way = 1; way >= -1; way -= 2) {
      double term = 1;
      double digamma = by == 1 ? Gammas.digamma(peak + order + 1) : 0;
      for (double k = peak; k >= 0 && term > NEGLIGIBLE * Math.min(1, quarter); k += way) {
        if (way > 0 || k < peak) {
          total += term;
          moment += term * (by == 1 ? digamma : k);
        }
        term *= way > 0 ? quarter / ((k + 1) * (k + order + 1)) : k * (k + order) / quarter;
        digamma += way > 0 ? 1 / (k + order + 1) : -1 / (k + order);
      }
    }
    return by == 1
        ? Math.log(x / 2) - moment / total
        : by == 2
            ? (order + 2 * moment / total) / x
            : (2 * peak + order) * Math.log(x / 2)
                - Gammas.logGamma(peak + 1)
                - Gammas.logGamma(peak + order + 1)
                + Math.log(total);
  }

  /**
   * K, as the integral of exp(-x cosh t) cosh(order t), on which the trapezoid rule converges
   * geometrically.
   */
  public static double modifiedSecond(double order, double x) {
    if (!(x > 0 && x < LARGEST)) {
      return x == 0 ? Double.POSITIVE_INFINITY : x > 0 ? 0 : Double.NaN;
    }
    double v = Math.abs(order);
    double step = Math.min(0.1, 0.5 / Math.sqrt(Math.hypot(v, x)));
    double peak = Elementary.asinh(v / x);
    double total = 0;
    for (double t = 0, term = 0;
        t <= peak || (term > NEGLIGIBLE * total && Double.isFinite(total));
        t += step) {
      term = Math.exp(v * t - x * Math.cosh(t)) * (1 + Math.exp(-2 * v * t)) / 2;
      total += t == 0 ? term / 2 : term;
    }
    return step * total;
  }
}
