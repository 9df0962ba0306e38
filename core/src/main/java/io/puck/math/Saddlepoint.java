package io.puck.math;

import static io.puck.math.Elementary.log1p;
import static io.puck.math.Special.LOG_SQRT_2PI;
import static io.puck.math.Special.STIRLING_FROM;
import static io.puck.math.Special.stirlingError;
import static io.puck.math.Special.stirlingErrorSlope;

/**
 * Gamma and beta log densities as Stirling's formula less a deviance. The textbook's terms grow
 * with the shapes and cancel; these do not. The variate comes with its log, which outlasts
 * underflow.
 */
public final class Saddlepoint {
  /** Up to this shape, the textbook's terms lose less than 1e-10 by cancelling. */
  public static final double LARGE = 1e4;

  private Saddlepoint() {}

  /** With unit scale. */
  public static double logGammaDensity(double a, double x, double logX) {
    if (a < STIRLING_FROM) {
      return Elementary.weigh(a - 1, logX) - x - Gammas.logGamma(a);
    }
    double logA = Math.log(a);
    return logX == Double.NEGATIVE_INFINITY || x == Double.POSITIVE_INFINITY
        ? Double.NEGATIVE_INFINITY
        : 0.5 * logA - LOG_SQRT_2PI - stirlingError(a) - deviance(a, x - a, logX - logA) - logX;
  }

  /** The derivative of {@link #logGammaDensity} by a. */
  public static double gammaByShape(double a, double x, double logX) {
    return a < STIRLING_FROM
        ? logX - Special.digamma(a)
        : logRatio(a, x - a, logX - Math.log(a)) + logOverDigamma(a);
  }

  public static double logBetaDensity(double a, double b, double x) {
    double logX = Math.log(x);
    double logRest = log1p(-x);
    return x == 0 || x == 1
        ? Elementary.weigh(a - 1, logX) + Elementary.weigh(b - 1, logRest) - Gammas.logBeta(a, b)
        : logOddsDensity(a, b, a * (1 - x) - b * x, logX, logRest) - logX - logRest;
  }

  /**
   * The log density of the log odds of a beta variate x.
   *
   * @param gap a (1 - x) - b x, which is the derivative by the log odds
   */
  public static double logOddsDensity(double a, double b, double gap, double logX, double logRest) {
    if (Math.min(a, b) <= LARGE) {
      return a * logX + b * logRest - Gammas.logBeta(a, b);
    }
    return 0.5 * Math.log(a / (a + b) * b)
        - LOG_SQRT_2PI
        - (stirlingError(a) + stirlingError(b) - stirlingError(a + b))
        - deviance(a, -gap, logX + log1p(b / a))
        - deviance(b, gap, logRest + log1p(a / b));
  }

  /** The derivative of either beta density by a. For the one by b, swap the sides. */
  public static double betaByShape(double a, double b, double gap, double logX) {
    return Math.min(a, b) <= LARGE
        ? logX + Gammas.digammaRise(a, b)
        : logRatio(a, -gap, logX + log1p(b / a)) + (logOverDigamma(a) - logOverDigamma(a + b));
  }

  /** The value of excess - a log(1 + excess / a), given that log roughly. */
  private static double deviance(double a, double excess, double logRatio) {
    return Math.abs(excess) < a / 2 ? -a * Elementary.log1pmx(excess / a) : excess - a * logRatio;
  }

  private static double logRatio(double a, double excess, double rough) {
    return Math.abs(excess) < a / 2 ? log1p(excess / a) : rough;
  }

  /** The value of log a - digamma(a). */
  private static double logOverDigamma(double a) {
    return 0.5 / a - stirlingErrorSlope(a);
  }
}
