package io.puck.stan.library;

import java.util.List;

/** The distributions of one count. */
final class DiscreteDistributions {
  private static final String BETA_NEGATIVE =
      "lbeta(y + r, alpha + beta) - lbeta(r, alpha) - lbeta(beta, y + 1) - log(beta + y)";
  private static final String COUNT = "ints y:nonnegative";
  private static final String TRIALS = "ints N:nonnegative";
  private static final String WITHIN_TRIALS = " where N - y:nonnegative";

  private DiscreteDistributions() {}

  static void addTo(Entries library) {
    library.primitive("real poisson_rng__(real rate)", "Scalars.poisson(random, $rate)");
    library.primitive("real binomial_rng__(real n, real p)", "random.binomial((int) $n, $p)");
    bounded(library);
    unbounded(library);
    urns(library);
    heavy(library);
  }

  private static void bounded(Entries library) {
    new Distribution(library, "bernoulli", "ints y:probability", "p:probability")
        .density("bernoulli__(y, p)")
        .tails("-1", "1", "0", "log1m(p)", "log(p)")
        .draw("unit_rng__() < p");
    new Distribution(library, "bernoulli_logit", "ints y:probability", "alpha:number")
        .density("-log1p_exp((1 - 2 * y) * alpha)")
        .draw("unit_rng__() < inv_logit(alpha)");
    new Distribution(library, "binomial", COUNT, TRIALS, "p:probability")
        .density("lchoose(N, y) + lmultiply(y, p) + lmultiply1m__(N - y, p)", WITHIN_TRIALS)
        .tails(
            "-1",
            "N",
            "0",
            "log_inc_beta__(fmax(N - y, 1), y + 1, 1 - p, p)",
            "log_inc_beta__(y + 1, fmax(N - y, 1), p, 1 - p)")
        .draw("binomial_rng__(N, p)");
    // With e^-|alpha| shared, the two logs are one.
    new Distribution(library, "binomial_logit", COUNT, TRIALS, "alpha:finite")
        .density("lchoose(N, y) + (y * alpha - N * log1p_exp(alpha))", WITHIN_TRIALS);
    new Distribution(library, "discrete_range", "ints y", "ints low", "ints high")
        .where("high - low:nonnegative")
        .density("-log(high - low + 1) + require__((y >= low) * (y <= high))")
        .tails(
            "low - 1",
            "high",
            "low",
            "log((y - low + 1) / (high - low + 1))",
            "log((high - y) / (high - low + 1))")
        .draw("low + floor(unit_rng__() * (high - low + 1))");
  }

  private static void unbounded(Entries library) {
    new Distribution(library, "poisson", COUNT, "lambda:nonnegative")
        .density("lmultiply(y, lambda) - lambda - lgamma(y + 1)")
        .positiveTails(
            "log_gamma_q__(y + 1, lambda, flat_log__(lambda))",
            "log_gamma_p__(y + 1, lambda, flat_log__(lambda))")
        .draw("poisson_rng__(lambda)");
    new Distribution(library, "poisson_log", COUNT, "alpha:number")
        .density("(y == 0 ? 0 : y * alpha) - exp(alpha) - lgamma(y + 1)")
        .draw("poisson_rng__(exp(alpha))");
    // In this form the density passes smoothly into the Poisson as phi grows.
    String counting = "rising_excess__(phi, y) - lgamma(y + 1) + ";
    new Distribution(library, "neg_binomial_2", COUNT, "mu:positive", "phi:positive")
        .density(counting + "y * log(mu) - (y + phi) * log1p(mu * inv(phi))")
        .positiveTails("log_inc_beta__(phi, y + 1, phi, mu)", "log_inc_beta__(y + 1, phi, mu, phi)")
        .draw("poisson_rng__(gamma_rng__(phi) * mu / phi)");
    new Distribution(library, "neg_binomial_2_log", COUNT, "eta:finite", "phi:positive")
        .density(counting + "y * eta - (y + phi) * log1p_exp(eta - log(phi))")
        .draw("poisson_rng__(gamma_rng__(phi) * exp(eta) / phi)");
    new Distribution(library, "neg_binomial", COUNT, "phi:positive", "beta:positive")
        .density(counting + "y * log(phi) - phi * log1p(inv(beta)) - y * log1p(beta)")
        .positiveTails("log_inc_beta__(phi, y + 1, beta, 1)", "log_inc_beta__(y + 1, phi, 1, beta)")
        .draw("poisson_rng__(gamma_rng__(phi) / beta)");
  }

  private static void urns(Entries library) {
    // With no draws this is 0, at no cost.
    library.formula(
        "real urn__(real a, real b, real m, real n)",
        "log_rising_factorial(a, m) + log_rising_factorial(b, n) - log_rising_factorial(a + b, m +"
            + " n)");
    String large = "is_large__(alpha + beta)";
    Distribution betaBinomial =
        new Distribution(
                library, "beta_binomial", "ints y", TRIALS, "alpha:positive", "beta:positive")
            .density(
                "lchoose(N, fmin(abs(y), N)) + require__((y >= 0) * (y <= N)) + "
                    + Distribution.unless(
                        large,
                        List.of("lbeta(abs(y) + alpha, abs(N - y) + beta)", "-lbeta(alpha, beta)"),
                        "urn__(alpha, beta, ON * abs(y), ON * abs(N - y))".replace("ON", large)))
            .draw("binomial_rng__(N, beta_rng__(alpha, beta))");
    for (String tail : List.of("lcdf", "lccdf")) {
      library.define(
          "real beta_binomial_" + tail + "(ints y, ints N, reals alpha, reals beta)",
          """
          real total = 0;
          for (i in 1:abs(common__(common__(count__(y), count__(N)), common__(count__(alpha), count__(beta))))) {
            real part = negative_infinity();
            for (k in RANGE) {
              part = log_sum_exp(part, beta_binomial_lpmf(k | nth__(N, i), nth__(alpha, i), nth__(beta, i)));
            }
            total += part;
          }
          return total;
          """
              .replace(
                  "RANGE",
                  tail.equals("lcdf")
                      ? "0:min(nth__(y, i), nth__(N, i))"
                      : "max(nth__(y, i) + 1, 0):nth__(N, i)"));
    }
    betaBinomial.cumulative();
    library.sum(
        "real hypergeometric_lpmf(int y:nonnegative, int N, int a, int b) where a - y:nonnegative;"
            + " N - y:nonnegative; b - N + y:nonnegative",
        "lchoose(a, y) + lchoose(b, N - y) - lchoose(a + b, N)");
    library.define(
        "int hypergeometric_rng(int N:nonnegative, int a:nonnegative, int b:nonnegative)",
        """
        int y = 0;
        if (N > a + b) reject("hypergeometric_rng: there are more draws than balls.");
        for (k in 0:N - 1) y += unit_rng__() * (a + b - k) < a - y;
        return y;
        """);
  }

  private static void heavy(Entries library) {
    new Distribution(library, "yule_simon", "ints y:above_zero", "alpha:positive")
        .density("log(alpha) + lbeta(y, alpha + 1)")
        .tails(
            "0",
            Distribution.INFINITY,
            "1",
            "log1m_exp(log(y) + lbeta(y, alpha + 1))",
            "log(y) + lbeta(y, alpha + 1)")
        .draw("1 + floor(log(unit_rng__()) / log1m_exp(-exponential_rng__() / alpha))");
    // Where the upper tail is small: 200 terms, and the rest by Euler and Maclaurin. Their integral
    // is taken by trapezoids in the log of the distance, until what is left is a geometric series.
    library.formula(
        "real beta_neg_binomial_term__(real y, real r, real alpha, real beta)", BETA_NEGATIVE);
    library.define(
        "real beta_neg_binomial_above__(int y, real r, real alpha, real beta)",
        """
        real last = y + 200.0;
        real total = negative_infinity();
        real term;
        for (k in 0:199) total = log_sum_exp(total, TERM(last - k, r, alpha, beta));
        for (k in -150:220) {
          real distance = last * exp(0.2 * k);
          term = log(0.2 * distance) + TERM(last + 0.5 + distance, r, alpha, beta);
          total = log_sum_exp(total, term);
        }
        total = log_sum_exp(total, term - 0.2 * alpha - log1m_exp(-0.2 * alpha));
        real slope = exp(TERM(last + 1, r, alpha, beta) - total) - exp(TERM(last, r, alpha, beta) - total);
        return total + log1p(slope / 24);
        """
            .replace("TERM", "beta_neg_binomial_term__"));
    new Distribution(
            library, "beta_neg_binomial", COUNT, "r:positive", "alpha:positive", "beta:positive")
        .density(BETA_NEGATIVE)
        .draw(
            "poisson_rng__(exp(log_gamma_rng__(r) + log_gamma_rng__(beta) -"
                + " log_gamma_rng__(alpha)))")
        .summedTails();
  }
}
