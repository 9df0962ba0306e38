package io.puck.math;

/** Functions that are found by solving an equation. */
public final class Inversions {
  private static final int MOST_STEPS = 200;

  private Inversions() {}

  /** Lambert's W, on its principal branch or else its lower one, by Halley's method. */
  public static double lambertW(double x, boolean lower) {
    double gap = 2 * (Math.E * x + 1);
    if (!(gap > -1e-15) || (lower && x > 0)) {
      return Double.NaN;
    }
    if (x == 0 || Double.isInfinite(x)) {
      return lower ? Double.NEGATIVE_INFINITY : x;
    }
    double p = (lower ? -1 : 1) * Math.sqrt(Math.max(0, gap));
    double w =
        gap < 1
            ? -1 + p - p * p / 3 + 11 * p * p * p / 72
            : lower ? Math.log(-x) - Math.log(-Math.log(-x)) : Math.log1p(x) * (x > 3 ? 0.8 : 1);
    for (int step = 0; step < MOST_STEPS && gap > 1e-8; step++) {
      double error = w - Math.signum(x) * Math.exp(Math.log(Math.abs(x)) - w);
      double change = error / (w + 1 - (w + 2) * error / (2 * w + 2));
      w -= change;
      if (Math.abs(change) <= 1e-10 * Math.abs(w)) {
        break;
      }
    }
    return w;
  }

  /** The standard normal quantile of a probability that is given as its log. */
  public static double normalQuantileOfLog(double log) {
    if (log > Math.log(0.5)) {
      return -Special.normalQuantile(-Math.expm1(log));
    }
    if (!(log < -30) || Double.isInfinite(log)) {
      return Special.normalQuantile(Math.exp(log));
    }
    double z = -Math.sqrt(-2 * log);
    for (int step = 0; step < 8; step++) {
      double value = NormalTail.logCdf(z);
      z -= (value - log) / NormalTail.logCdfSlope(z, value);
    }
    return z;
  }

  /**
   * The log odds of a quantile of a beta distribution, by Newton's method. Its log tail is concave
   * in them.
   */
  public static double betaLogOdds(double a, double b, double p) {
    if (p > 0.5) {
      return -betaLogOdds(b, a, 1 - p);
    }
    if (!(p > 0)) {
      return Math.log(p);
    }
    double odds = Math.log(a / b);
    for (int step = 0; step < MOST_STEPS; step++) {
      double x = Special.sigmoid(odds);
      double rest = Special.sigmoid(-odds);
      double value = IncompleteBeta.log(a, b, x, rest, odds);
      double change = (value - Math.log(p)) / IncompleteBeta.byLogOdds(a, b, x, rest, odds, value);
      odds -= change;
      if (!(Math.abs(change) > 1e-12 * (1 + Math.abs(odds)))) {
        break;
      }
    }
    return odds;
  }
}
