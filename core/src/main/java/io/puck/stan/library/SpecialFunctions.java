package io.puck.stan.library;

import java.util.List;

/** The gamma, beta and error functions, and their relatives. */
final class SpecialFunctions {
  private SpecialFunctions() {}

  static void addTo(Entries library) {
    gammas(library);
    incomplete(library);
    normal(library);
    library.primitive(
        "real log_bessel__(real order, real x)",
        "Gammas.logBesselI($order, $x)",
        "0",
        "exp(log_bessel__(1, x) - f)");
  }

  private static void gammas(Entries library) {
    library.primitive("E lgamma(E x)", "Gammas.logGamma($x)", "digamma(x)");
    library.primitive("E tgamma(E x)", "Gammas.gamma($x)", "f * digamma(x)");
    library.primitive("E digamma(E x)", "Gammas.digamma($x)", "trigamma(x)");
    library.primitive("E trigamma(E x)", "Gammas.trigamma($x)", "tetragamma__(x)");
    library.primitive("real tetragamma__(real x)", "Gammas.tetragamma($x)");
    library.primitive("real digamma_rise__(real x, real n)", "Gammas.digammaRise($x, $n)");
    library.primitive(
        "real rising_excess__(real x, real n)",
        "Gammas.risingExcess($x, $n)",
        "digamma_rise__(x, n) - n * inv(x)",
        "digamma(x + n) - log(x)");
    library.primitive(
        "E lbeta(E a:nonnegative, E b:nonnegative)",
        "Gammas.logBeta($a, $b)",
        "-digamma_rise__(a, b)",
        "-digamma_rise__(b, a)");
    library.formula("E beta(E a, E b)", "exp(lbeta(a, b))");
    library.primitive(
        "E lchoose(E x, E less) where less + 1:nonnegative; x - less + 1:nonnegative",
        "Gammas.logChoose($x, $less)",
        "digamma_rise__(x - less + 1, less)",
        "digamma(x - less + 1) - digamma(less + 1)");
    library.alias("binomial_coefficient_log", "lchoose", 2);
    library.inline("int choose(int x, int less)", "Scalars.choose($x, $less)");
    library.formula(
        "E log_rising_factorial(E x:above_zero, E y)", "rising_excess__(x, y) + y * log(x)");
    library.formula(
        "E log_falling_factorial(E x:above_zero, E less)", "lgamma(x + 1) - lgamma(x - less + 1)");
    library.define(
        "real rising_factorial(real x, int n:nonnegative)",
        "real p = 1; for (k in 1:n) p *= x + (k - 1); return p;");
    library.macro(
        "real falling_factorial(real x, int n:nonnegative)", "rising_factorial(x - (n - 1), n)");
    library.define(
        "real lmgamma(int k, real large)",
        """
        real total = k * (k - 1) * log(pi()) / 4;
        for (j in 1:k) total += lgamma(large + (1 - j) / 2.0);
        return total;
        """);
  }

  private static void incomplete(Entries library) {
    library.primitive("real gamma_density__(real a, real x)", "Incomplete.logGammaDensity($a, $x)");
    for (String tail : List.of("p", "q")) {
      String call = "Incomplete.logGamma($a, $x, " + tail.equals("q");
      library.primitive("real gamma_" + tail + "_by_shape__(real a, real x)", call + ", true)");
      library.primitive(
          "real log_gamma_" + tail + "__(real a, real x)",
          call + ", false)",
          "gamma_" + tail + "_by_shape__(a, x)",
          "x == 0 ? 0 : " + (tail.equals("q") ? "-" : "") + "exp(gamma_density__(a, x) - f)");
      library.formula(
          "E gamma_" + tail + "(E a:above_zero, E x:nonnegative)",
          "exp(log_gamma_" + tail + "__(a, x))");
    }
    library.primitive(
        "real beta_by_shapes__(real a, real b, real x, real rest, real u, real v)",
        "Incomplete.logBeta($a, $b, $x, $rest, $u, $v)");
    library.primitive(
        "real beta_by_x__(real a, real b, real x, real rest, real f)",
        "Incomplete.logBetaSlope($a, $b, $x, $rest, $f)");
    library.primitive(
        "real log_inc_beta__(real a, real b, real x, real rest)",
        "Incomplete.logBeta($a, $b, $x, $rest)",
        "beta_by_shapes__(a, b, x, rest, 1, 0)",
        "beta_by_shapes__(a, b, x, rest, 0, 1)",
        "beta_by_x__(a, b, x, rest, f)",
        "0");
    library.formula(
        "real log_inc_beta_odds__(real a, real b, real u, real v)",
        "log_inc_beta__(a, b, u / (u + v), v / (u + v))");
    library.formula(
        "real inc_beta(real a:above_zero, real b:above_zero, real p:probability)",
        "exp(log_inc_beta__(a, b, p, 1 - p))");
  }

  private static void normal(Entries library) {
    library.formula("real bell__(real z)", "exp(-0.5 * square(z) - log_root_2pi__())");
    library.primitive("E erf(E x)", "NormalTail.erf($x)", "2 / sqrt(pi()) * exp(-x * x)");
    library.primitive("E erfc(E x)", "NormalTail.erfc($x)", "-2 / sqrt(pi()) * exp(-x * x)");
    library.primitive("E Phi(E x:number)", "NormalTail.cdf($x)", "bell__(x)");
    library.formula("E Phi_approx(E x)", "inv_logit(x * (0.07056 * square(x) + 1.5976))");
    library.primitive("E inv_Phi(E p:probability)", "Special.normalQuantile($p)", "inv(bell__(f))");
    library.alias("std_normal_qf", "inv_Phi", 1);
    library.formula("E inv_erfc(E p)", "-inv_Phi(p / 2) / sqrt2()");
    library.primitive("real log_Phi_slope__(real z, real f)", "NormalTail.logCdfSlope($z, $f)");
    library.primitive("real log_Phi__(real z)", "NormalTail.logCdf($z)", "log_Phi_slope__(z, f)");
    library.primitive(
        "E owens_t(E h, E a)",
        "NormalTail.owensT($h, $a)",
        "-0.5 * bell__(h) * erf(a * h / sqrt2())",
        "exp(-0.5 * h * h * (1 + a * a)) / (2 * pi() * (1 + a * a))");
  }
}
