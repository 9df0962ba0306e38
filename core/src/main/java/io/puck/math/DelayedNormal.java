package io.puck.math;

import static io.puck.math.NormalTail.logCdf;
import static io.puck.math.NormalTail.logCdfSlope;
import static io.puck.math.NormalTail.logScaledCdf;
import static io.puck.math.NormalTail.logScaledCdfSlope;

/**
 * The parts of the distribution of a standard normal plus an exponential of rate k. With S for
 * {@link NormalTail#logScaledCdf}, its distribution function is Phi(z) (1 - e^(S(z - k) - S(z))).
 *
 * <p>The caller gives log Phi(z - k) as {@code late}, and log Phi(z) as {@code now}.
 */
public final class DelayedNormal {
  /** The nodes of the two-point Gauss rule, as distances from the middle of a unit interval. */
  private static final double NODE = 0.5 / Math.sqrt(3);

  private DelayedNormal() {}

  /** The log of the density over k. */
  public static double logKernel(double z, double k, double late) {
    return z < k ? logScaledCdf(z - k, late) - 0.5 * z * z : late - k * (z - k / 2);
  }

  /** The derivative of {@link #logKernel} by z. */
  public static double logKernelSlope(double z, double k, double late) {
    return z < k ? logScaledCdfSlope(z - k, late) - z : logCdfSlope(z - k, late) - k;
  }

  /** The value of S(z) - S(z - k). */
  public static double rise(double z, double k, double late, double now) {
    if (isShort(z, k)) {
      return k / 2 * (slope(node(z, k, 1)) + slope(node(z, k, -1)));
    }
    return z < k
        ? logScaledCdf(z, now) - logScaledCdf(z - k, late)
        : k * (z - k / 2) + (now - late);
  }

  /** The derivative of {@link #rise} by z. */
  public static double riseSlope(double z, double k, double late, double now) {
    if (isShort(z, k)) {
      return k / 2 * (curvature(node(z, k, 1)) + curvature(node(z, k, -1)));
    }
    return z < k
        ? logScaledCdfSlope(z, now) - logScaledCdfSlope(z - k, late)
        : k + (logCdfSlope(z, now) - logCdfSlope(z - k, late));
  }

  /** Whether a difference over k cancels, so that the derivative is better integrated. */
  private static boolean isShort(double z, double k) {
    return k < 1e-3 * Math.max(1, -z);
  }

  private static double node(double z, double k, int side) {
    return z - k * (0.5 + side * NODE);
  }

  private static double slope(double z) {
    return logScaledCdfSlope(z, logCdf(z));
  }

  private static double curvature(double z) {
    double log = logCdf(z);
    return 1 - logCdfSlope(z, log) * logScaledCdfSlope(z, log);
  }
}
