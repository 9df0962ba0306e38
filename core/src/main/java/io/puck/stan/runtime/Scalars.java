package io.puck.stan.runtime;

import io.puck.math.RandomStream;

/** Functions of scalars whose rules are Stan's own. */
public final class Scalars {
  private static final double LARGEST_RATE = 1 << 30;

  private Scalars() {}

  public static int divisor(int n) {
    if (n == 0) {
      throw StanError.rejection("an int is divided by 0.");
    }
    return n;
  }

  public static int toInt(double x) {
    if (!(x > Integer.MIN_VALUE - 1.0 && x < Integer.MAX_VALUE + 1.0)) {
      throw StanError.outside("the argument of to_int", x, "within the range of an int");
    }
    return (int) x;
  }

  public static int choose(int n, int k) {
    if (n < 0 || k < 0) {
      throw StanError.outside("an argument of choose", Math.min(n, k), "at least 0");
    }
    long result = k > n ? 0 : 1;
    for (int i = 1; i <= Math.min(k, n - k); i++) {
      result = result * (n - i + 1) / i;
      if (result > Integer.MAX_VALUE) {
        throw StanError.rejection("the result of choose is too large for an int.");
      }
    }
    return (int) result;
  }

  /** The derivative of a power by its base, given its value. */
  public static double powerSlope(double base, double exponent, double value) {
    return base == 0 ? (exponent == 1 ? 1 : 0) : exponent * value / base;
  }

  /** Uniform on the open interval, so that logs and logits of it are finite. */
  public static double uniform(RandomStream random) {
    double u;
    do {
      u = random.uniform();
    } while (u == 0);
    return u;
  }

  public static double poisson(RandomStream random, double rate) {
    if (!(rate < LARGEST_RATE)) {
      throw StanError.outside("the rate of a Poisson draw", rate, "below 2^30");
    }
    return random.poisson(rate);
  }

  /** Best and Fisher (1979), around 0. */
  public static double vonMises(RandomStream random, double kappa) {
    if (kappa < 1e-8) {
      return random.uniform(-Math.PI, Math.PI);
    }
    if (kappa > 1e12) {
      return random.normal() / Math.sqrt(kappa);
    }
    double r = (1 + Math.sqrt(1 + 4 * kappa * kappa)) / (2 * kappa);
    while (true) {
      double z = Math.cos(Math.PI * random.uniform());
      double f = (1 + r * z) / (r + z);
      double c = kappa * (r - f);
      if (Math.log(c / uniform(random)) + 1 >= c) {
        return Math.copySign(Math.acos(Math.max(-1, Math.min(1, f))), random.uniform() - 0.5);
      }
    }
  }
}
