package io.puck.math;

import static io.puck.math.NormalTail.logScaledCdf;
import static io.puck.math.Special.LOG_SQRT_2PI;

/**
 * The log of the standard skew normal's distribution function, and its derivatives. Phi(z) - 2 T(z,
 * alpha) cancels in the thin tail and underflows in the other, so small values are integrated.
 */
public final class SkewNormal {
  /** Above this, the difference with Owen's T keeps eleven digits. */
  private static final double SMALL = 1e-4;

  private SkewNormal() {}

  public static double logCdf(double z, double alpha) {
    double direct = NormalTail.cdf(z) - 2 * NormalTail.owensT(z, alpha);
    if (!(direct < SMALL)) {
      return Math.log(direct);
    }
    return z < 0
        ? scaled(z, alpha) - decay(z, alpha)
        : Math.log(NormalTail.erf(z / Math.sqrt(2)) + Math.exp(thin(-z, alpha) - decay(-z, alpha)));
  }

  /** The derivative of {@link #logCdf} by z, given its value. */
  public static double byVariate(double z, double alpha, double value) {
    double slanted = alpha * z;
    double log =
        z < 0 && value < Special.FAR_TAIL
            ? (alpha > 0 ? logScaledCdf(slanted) : NormalTail.logCdf(slanted)) - scaled(z, alpha)
            : NormalTail.logCdf(slanted) - 0.5 * z * z - value;
    return 2 * Math.exp(log - LOG_SQRT_2PI);
  }

  /** The derivative of {@link #logCdf} by alpha, given its value. */
  public static double bySlant(double z, double alpha, double value) {
    double slanted = alpha * z;
    double log =
        z < 0 && value < Special.FAR_TAIL
            ? (alpha > 0 ? 0 : -0.5 * slanted * slanted) - scaled(z, alpha)
            : -0.5 * (z * z + slanted * slanted) - value;
    return -Math.exp(log - Elementary.log1pSquare(alpha, 1)) / Math.PI;
  }

  /** The quadratic part of minus the log of the lower tail. */
  private static double decay(double z, double alpha) {
    double slanted = Math.max(alpha, 0) * z;
    return 0.5 * (z * z + slanted * slanted);
  }

  /** The log of the lower tail plus its {@link #decay}, for z below 0. */
  private static double scaled(double z, double alpha) {
    if (alpha > 0) {
      return thin(z, alpha);
    }
    // The tails for alpha and -alpha add up to twice the normal's.
    double normal = logScaledCdf(z);
    double slanted = alpha * z;
    return normal + Math.log(2 - Math.exp(thin(z, -alpha) - 0.5 * slanted * slanted - normal));
  }

  /** The same for alpha of at least 0, integrated in units of the tail's own width. */
  private static double thin(double z, double alpha) {
    double stretch = Math.hypot(1, alpha);
    double start = -z * stretch;
    double reach = TailRule.reach(start, 1);
    double sum = 0;
    for (int i = 0; i < TailRule.SIZE; i++) {
      double s = reach * TailRule.node(i);
      double log = logScaledCdf(-(start + s) * (alpha / stretch)) - s * (start + s / 2);
      sum += TailRule.weight(i) * Math.exp(log);
    }
    return Math.log(2 * sum) + Math.log(reach) - Math.log(stretch) - LOG_SQRT_2PI;
  }
}
