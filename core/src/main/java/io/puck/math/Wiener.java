package io.puck.math;

/**
 * When a diffusion first reaches the upper of two barriers, as in Stan's {@code wiener}. The series
 * are those of Navarro and Fuss (2009), and of Blurton, Kesselmeier and Gondan (2017).
 */
public final class Wiener {
  public static final int DENSITY = 0;
  public static final int BELOW = 1;
  public static final int ABOVE = 2;

  /**
   * In units of the squared gap. Before it the series of images is the shorter, and after it that
   * of sines.
   */
  private static final double SWITCH = 0.5;

  private static final int TERMS = 5;
  private static final double DRIFT_SDS = 8;

  /** A difference of masses that is a smaller share than this has lost too many digits. */
  private static final double LEAST_SHARE = 1e-5;

  private static final double DIFFERENCE = 1e-5;

  private Wiener() {}

  /**
   * The log density at time u of reaching the barrier that is w away, with a gap of 1 and no drift.
   * With {@code by} 1 or 2, its derivative by u or w.
   */
  public static double standard(double u, double w, int by) {
    double sum = 0;
    double slope = 0;
    if (u < SWITCH) {
      for (int k = 1 - TERMS; k < TERMS; k++) {
        double r = w + 2 * k;
        double factor = Math.exp(-2 * k * (w + k) / u);
        sum += r * factor;
        slope += factor * (by == 1 ? r * r * r / (2 * u * u) : 1 - r * r / u);
      }
      return by == 0
          ? Math.log(sum / (u * Math.sqrt(u))) - w * w / (2 * u) - Special.LOG_SQRT_2PI
          : slope / sum - (by == 1 ? 1.5 / u : 0);
    }
    double rate = Math.PI * Math.PI / 2;
    for (int k = 1; k <= TERMS; k++) {
      double factor = k * Math.exp(-(k * k - 1) * rate * u);
      double sine = Math.sin(k * Math.PI * w);
      sum += factor * sine;
      slope += factor * (by == 1 ? -k * k * rate * sine : k * Math.PI * Math.cos(k * Math.PI * w));
    }
    return by == 0 ? Math.log(Math.PI * sum) - rate * u : slope / sum;
  }

  /**
   * The log density, or the log of the chance of arriving there before or after y. The drift v is
   * normal with sd sv, and the start w and the delay t0 are uniform over widths sw and st0.
   */
  public static double log(
      int what,
      double y,
      double a,
      double t0,
      double w,
      double v,
      double sv,
      double sw,
      double st0) {
    double latest = y - t0;
    double earliest = Math.max(0, latest - st0);
    double total = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < (sw == 0 ? 1 : TailRule.SIZE); i++) {
      double away = 1 - w - sw * (TailRule.node(i) - 0.5);
      double share = sw == 0 ? 1 : TailRule.weight(i);
      double ever = what == ABOVE ? logAbove(0, a, away, -v, sv) : 0;
      if (what == ABOVE && st0 > latest) {
        total = Special.logSumExp(total, ever + Math.log(share * (1 - latest / st0)));
      }
      for (int k = 0; k < (st0 == 0 ? 1 : TailRule.SIZE); k++) {
        // The points crowd towards the start, where the density rises steeply.
        double s = TailRule.node(k);
        double t = earliest + (latest - earliest) * s * s;
        double weight = st0 == 0 ? 1 : TailRule.weight(k) * 2 * s * (latest - earliest) / st0;
        total =
            Special.logSumExp(
                total, Math.log(share * weight) + logAt(what, t, a, away, -v, sv, ever));
      }
    }
    return total;
  }

  /** Its derivative by one argument after {@code what}, counted from 0, as a central difference. */
  public static double slope(
      int by,
      int what,
      double y,
      double a,
      double t0,
      double w,
      double v,
      double sv,
      double sw,
      double st0) {
    if (by == 2 || (by == 7 && st0 == 0)) {
      return -slope(0, what, y, a, t0, w, v, sv, sw, st0) / (by == 2 ? 1 : 2);
    }
    double step =
        DIFFERENCE
            * switch (by) {
              case 0 -> y - t0;
              case 1 -> a;
              case 3, 6 -> Math.min(w, 1 - w) - sw / 2;
              case 7 -> st0;
              default -> 1 / a;
            };
    double change = 0;
    for (int sign = -1; sign <= 1; sign += 2) {
      double h = sign * step;
      change +=
          sign
              * log(
                  what,
                  by == 0 ? y + h : y,
                  by == 1 ? a + h : a,
                  t0,
                  by == 3 ? w + h : w,
                  by == 4 ? v + h : v,
                  by == 5 ? sv + h : sv,
                  by == 6 ? sw + h : sw,
                  by == 7 ? st0 + h : st0);
    }
    return change / (2 * step);
  }

  /** From here on, the barrier is w a away, and a positive drift leads away from it. */
  private static double logAt(
      int what, double t, double a, double w, double v, double sv, double ever) {
    if (what == DENSITY) {
      return logTilt(t, a, w, v, sv)
          - 0.5 * Math.log1p(sv * sv * t)
          - 2 * Math.log(a)
          + standard(t / (a * a), w, 0);
    }
    double below = logBelow(t, a, w, v, sv);
    return what == BELOW
        ? below
        : below - ever < -LEAST_SHARE
            ? Elementary.logDiffExp(ever, below)
            : logAbove(t, a, w, v, sv);
  }

  private static double logTilt(double t, double a, double w, double v, double sv) {
    return (sv * sv * a * a * w * w - 2 * v * a * w - v * v * t) / (2 * (1 + sv * sv * t));
  }

  private static double logBelow(double t, double a, double w, double v, double sv) {
    double spread = Math.sqrt(t * (1 + sv * sv * t));
    double first = 0;
    double sum = 0;
    for (int j = 0; j < 2 * TERMS + 9 * Math.sqrt(t) / a; j++) {
      double r = a * (j + (j % 2 == 0 ? w : 1 - w));
      double term =
          -r * r / (2 * t)
              + Special.logSumExp(
                  logMills((r - v * t + sv * sv * (r + a * w) * t) / spread),
                  logMills((r + v * t + sv * sv * (r - a * w) * t) / spread));
      first = j == 0 ? term : first;
      sum += (j % 2 == 0 ? 1 : -1) * Math.exp(term - first);
    }
    return logTilt(t, a, w, v, sv) + first + Math.log(sum);
  }

  /** The log of a normal's mass above z, times exp(z^2 / 2). */
  private static double logMills(double z) {
    return NormalTail.logCdf(-z) + z * z / 2;
  }

  /** At time 0, or else so late that the series of sines is short. */
  private static double logAbove(double t, double a, double w, double v, double sv) {
    if (sv != 0) {
      double total = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < 2 * TailRule.SIZE; i++) {
        double z = (i % 2 == 0 ? DRIFT_SDS : -DRIFT_SDS) * TailRule.node(i / 2);
        double scale = 1 / Math.sqrt(1 + sv * sv * t);
        // Late arrivals have had little drift, so the points gather where it is small.
        double x = (z - v * sv * t * scale) * scale;
        total =
            Special.logSumExp(
                total,
                Math.log(DRIFT_SDS * scale * TailRule.weight(i / 2))
                    - x * x / 2
                    - Special.LOG_SQRT_2PI
                    + logAbove(t, a, w, v + sv * x, 0));
      }
      return total;
    }
    if (t == 0) {
      double c = 2 * Math.abs(v) * a;
      return c < 1e-12
          ? Math.log1p(-w)
          : Elementary.log1mExp(-c * (1 - w)) - Elementary.log1mExp(-c) - (v > 0 ? c * w : 0);
    }
    double rate = Math.PI * Math.PI / (a * a);
    double sum = 0;
    for (int k = 1; k < TERMS + 3 * a / Math.sqrt(t); k++) {
      sum +=
          k
              * Math.sin(k * Math.PI * w)
              / (v * v + k * (double) k * rate)
              * Math.exp(-(k * (double) k - 1) * rate * t / 2);
    }
    return logTilt(t, a, w, v, 0) - rate * t / 2 + Math.log(2 * Math.PI / (a * a) * sum);
  }
}
