package io.puck.stan.library;

import io.puck.math.Saddlepoint;
import java.util.List;

/** The gamma, beta and error functions, and their relatives. */
final class SpecialFunctions {
  private SpecialFunctions() {}

  static void addTo(Entries library) {
    gammas(library);
    incomplete(library);
    normal(library);
    saddlepoints(library);
    // Whether the difference of two tails, given as logs, would keep under eleven digits.
    library.macro(
        "int is_sliver__(real more, real less)", "more - less < fmin(1, 1e-5 * (1 - more))");
    library.primitive("real rule_node__(real k)", "TailRule.node((int) $k - 1)");
    library.primitive("real rule_weight__(real k)", "TailRule.weight((int) $k - 1)");
    library.primitive("real bessel_slope__(real x)", "Gammas.logScaledBesselSlope($x)");
    library.primitive(
        "real log_scaled_bessel__(real x)", "Gammas.logScaledBessel($x)", "bessel_slope__(x)");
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
    library.primitive(
        "E log_rising_factorial(E x:above_zero, E y)",
        "Gammas.logRising($x, $y)",
        "digamma_rise__(x, y)",
        "digamma(x + y)");
    library.primitive(
        "E log_falling_factorial(E x:above_zero, E less)",
        "Gammas.logRising($x - $less + 1, $less)",
        "digamma_rise__(x - less + 1, less)",
        "digamma(x - less + 1)");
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

  /** Log densities for large shapes. Unless {@code on}, they are 0 and cost only that test. */
  private static void saddlepoints(Entries library) {
    library.formula("real is_large__(real shape)", "shape > " + Saddlepoint.LARGE);
    String gamma = "(real on, real a, real x, real log_x)";
    library.primitive(
        "real large_gamma_by_a__" + gamma,
        "$on == 0 ? 0 : Saddlepoint.gammaByShape($a, $x, $log_x)");
    library.primitive("real large_gamma_by_x__" + gamma, "$on == 0 ? 0 : $a - $x - 1");
    library.primitive(
        "real large_gamma__" + gamma,
        "$on == 0 ? 0 : Saddlepoint.logGammaDensity($a, $x, $log_x)",
        "0",
        "large_gamma_by_a__(on, a, x, log_x)",
        "0",
        "large_gamma_by_x__(on, a, x, log_x)");
    String beta = "(real on, real a, real b, real x)";
    String gap = "($a * (1 - $x) - $b * $x)";
    library.primitive(
        "real large_beta_by_a__" + beta,
        "$on == 0 ? 0 : Saddlepoint.betaByShape($a, $b, " + gap + ", Math.log($x))");
    library.primitive(
        "real large_beta_by_b__" + beta,
        "$on == 0 ? 0 : Saddlepoint.betaByShape($b, $a, -" + gap + ", Elementary.log1p(-$x))");
    library.primitive(
        "real large_beta_by_x__" + beta,
        "$on == 0 ? 0 : (" + gap + " + (2 * $x - 1)) / ($x * (1 - $x))");
    library.primitive(
        "real large_beta__" + beta,
        "$on == 0 ? 0 : Saddlepoint.logBetaDensity($a, $b, $x)",
        "0",
        "large_beta_by_a__(on, a, b, x)",
        "large_beta_by_b__(on, a, b, x)",
        "large_beta_by_x__(on, a, b, x)");
  }

  /** The variate comes with its log or log odds, and the derivative passes through that alone. */
  private static void incomplete(Entries library) {
    for (String tail : List.of("p", "q")) {
      String name = "log_gamma_" + tail;
      String arguments = "($a, $x, $log_x, " + tail.equals("q");
      String slope = "__(real a, real x, real log_x, real f)";
      library.primitive(
          "real " + name + "_by_a" + slope, "Incomplete.byShape" + arguments + ", $f)");
      library.primitive(
          "real " + name + "_by_x" + slope, "Incomplete.byLogX" + arguments + ", $f)");
      library.primitive(
          "real " + name + "__(real a, real x, real log_x)",
          "Incomplete.logGamma" + arguments + ")",
          name + "_by_a__(a, x, log_x, f)",
          "0",
          name + "_by_x__(a, x, log_x, f)");
      library.formula(
          "E gamma_" + tail + "(E a:above_zero, E x:nonnegative)",
          "exp(" + name + "__(a, x, flat_log__(x)))");
    }
    String beta = "(real a, real b, real x, real rest, real odds";
    library.primitive(
        "real beta_by_shape__" + beta + ", real f, real first)",
        "IncompleteBeta.byShape($a, $b, $x, $rest, $odds, $f, $first != 0)");
    library.primitive(
        "real beta_by_odds__" + beta + ", real f)",
        "IncompleteBeta.byLogOdds($a, $b, $x, $rest, $odds, $f)");
    library.primitive(
        "real log_beta_tail__" + beta + ")",
        "IncompleteBeta.log($a, $b, $x, $rest, $odds)",
        "beta_by_shape__(a, b, x, rest, odds, f, 1)",
        "beta_by_shape__(a, b, x, rest, odds, f, 0)",
        "0",
        "0",
        "beta_by_odds__(a, b, x, rest, odds, f)");
    // At x = u / (u + v).
    library.formula(
        "real log_inc_beta__(real a, real b, real u, real v)",
        "log_beta_tail__(a, b, u / (u + v), v / (u + v), flat_log__(u) - flat_log__(v))");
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
        "real scaled_Phi_slope__(real z, real l)", "NormalTail.logScaledCdfSlope($z, $l)");
    library.primitive(
        "real scaled_Phi__(real z, real l)",
        "NormalTail.logScaledCdf($z, $l)",
        "scaled_Phi_slope__(z, l)",
        "0");
    library.formula("real log_scaled_Phi__(real z)", "scaled_Phi__(z, log_Phi__(z))");
    library.primitive(
        "E owens_t(E h, E a)",
        "NormalTail.owensT($h, $a)",
        "-0.5 * bell__(h) * erf(a * h / sqrt2())",
        "exp(-0.5 * h * h * (1 + a * a)) / (2 * pi() * (1 + a * a))");
  }
}
