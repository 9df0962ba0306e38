package io.puck.stan.library;

import io.puck.math.TailRule;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The distributions of one real. Each top-level term of a density is one that {@code ~} may drop.
 */
final class ContinuousDistributions {
  private static final String Z = "((y - mu) * inv(sigma))";
  private static final String[] LOCATION_SCALE = {"mu:finite", "sigma:positive"};

  private ContinuousDistributions() {}

  static void addTo(Entries library) {
    library.primitive("real unit_rng__()", "Scalars.uniform(random)");
    library.primitive("real normal_rng__()", "random.normal()");
    library.primitive("real log_gamma_rng__(real a)", "random.logGamma($a)");
    library.primitive("real von_mises_rng__(real kappa)", "Scalars.vonMises(random, $kappa)");
    library.formula("real gamma_rng__(real a)", "exp(log_gamma_rng__(a))");
    library.formula("real exponential_rng__()", "-log(unit_rng__())");
    library.formula(
        "real beta_rng__(real a, real b)", "inv_logit(log_gamma_rng__(a) - log_gamma_rng__(b))");
    symmetric(library);
    skewed(library);
    delayed(library);
    gammas(library);
    lifetimes(library);
    bounded(library);
  }

  private static String z(String formula) {
    return formula.replaceAll("\\bz\\b", Z);
  }

  private static void symmetric(Entries library) {
    new Distribution(library, "normal", "y:number", "mu:finite", "sigma:above_zero")
        .density(z("-0.5 * square(z) - log(sigma) - log_root_2pi__()"))
        .tails(z("log_Phi__(z)"), z("log_Phi__(-z)"))
        .draw("mu + sigma * normal_rng__()");
    new Distribution(library, "std_normal", "y:number")
        .density("-0.5 * square(y) - log_root_2pi__()")
        .tails("log_Phi__(y)", "log_Phi__(-y)")
        .draw("normal_rng__()");
    library.formula(
        "real t_density__(real t, real nu)",
        "rising_excess__(nu / 2, 0.5) - log_root_2pi__() - (nu + 1) / 2 * log1p_square__(t,"
            + " inv(nu))");
    library.formula(
        "real t_tail__(real t, real nu)",
        "log_beta_tail__(nu / 2, 0.5, inv(1 + t / nu * t), inv(1 + nu / t / t), log(nu) - 2 *"
            + " flat_log__(abs(t))) - log2()");
    // Near 0, where the log odds have a pole, the slope by t is taken from the density.
    library.primitive(
        "real t_slope__(real t, real nu, real value)",
        "$value",
        "abs(t) < 1 ? exp(t_density__(t, nu) - f) : 0",
        "0",
        "1");
    library.primitive("real fixed__(real x)", "$x");
    library.formula("real t_side__(real t, real tail)", "t < 0 ? tail : log1m_exp(tail)");
    library.formula(
        "real t_lcdf__(real t, real nu)",
        "t_slope__(t, nu, t_side__(t, t_tail__(abs(t) < 1 ? fixed__(t) : t, nu)))");
    new Distribution(library, "student_t", "y:number", "nu:positive", "mu:finite", "sigma:positive")
        .density(
            z(
                "rising_excess__(nu / 2, 0.5) - log_root_2pi__() - log(sigma) - (nu + 1) / 2 *"
                    + " log1p_square__(z, inv(nu))"))
        .tails(z("t_lcdf__(z, nu)"), z("t_lcdf__(-z, nu)"))
        .draw("mu + sigma * normal_rng__() * sqrt(nu / 2 / gamma_rng__(nu / 2))");
    library.primitive(
        "real log_angle__(real t, real angle)",
        "Math.log($angle / Math.PI)",
        "inv(angle + angle * t * t)",
        "0");
    new Distribution(library, "cauchy", "y:number", LOCATION_SCALE)
        .density(z("-log1p_square__(z, 1) - log(sigma) - log(pi())"))
        .tails(z("log_angle__(z, atan2(1, -z))"), z("log_angle__(-z, atan2(1, z))"))
        .draw("mu + sigma * tan(pi() * (unit_rng__() - 0.5))");
    library.formula(
        "real laplace_lcdf__(real t, real p, real q, real log_p, real log_q)",
        "t < 0 ? log_p + 2 * q * t : log1m_exp(log_q - 2 * p * fmax(t, 0))");
    String even = "0.5, 0.5, -log2(), -log2())";
    new Distribution(library, "double_exponential", "y:finite", LOCATION_SCALE)
        .density(z("-abs(z) - log(sigma) - log2()"))
        .tails(z("laplace_lcdf__(z, " + even), z("laplace_lcdf__(-z, " + even))
        .draw("mu + sigma * (exponential_rng__() - exponential_rng__())");
    new Distribution(library, "logistic", "y:finite", LOCATION_SCALE)
        .density(z("z - 2 * log1p_exp(z) - log(sigma)"))
        .tails(z("log_inv_logit(z)"), z("log1m_inv_logit(z)"))
        .draw("mu + sigma * logit(unit_rng__())");
  }

  private static void skewed(Entries library) {
    new Distribution(library, "gumbel", "y:number", LOCATION_SCALE)
        .density(z("-z - exp(-z) - log(sigma)"))
        .tails(z("-exp(-z)"), z("log_inv_cloglog__(-z)"))
        .draw("mu - sigma * log(exponential_rng__())");
    String slope = "(real t, real a, real f)";
    library.primitive("real skew_by_t__" + slope, "SkewNormal.byVariate($t, $a, $f)");
    library.primitive("real skew_by_a__" + slope, "SkewNormal.bySlant($t, $a, $f)");
    library.primitive(
        "real skew_lcdf__(real t, real a)",
        "SkewNormal.logCdf($t, $a)",
        "skew_by_t__(t, a, f)",
        "skew_by_a__(t, a, f)");
    new Distribution(
            library, "skew_normal", "y:number", "mu:finite", "sigma:positive", "alpha:finite")
        .density(
            z("log_Phi__(alpha * z) - 0.5 * square(z) - log(sigma) + log2() - log_root_2pi__()"))
        .tails(z("skew_lcdf__(z, alpha)"), z("skew_lcdf__(-z, -alpha)"))
        .draw("mu + sigma * (alpha * abs(normal_rng__()) + normal_rng__()) / hypot(1, alpha)");
    new Distribution(
            library,
            "skew_double_exponential",
            "y:number",
            "mu:finite",
            "sigma:positive",
            "p:probability")
        .density(z("log(2 * p * (1 - p)) - log(sigma) - 2 * z * (p - (y < mu))"))
        .tails(
            z("laplace_lcdf__(z, p, 1 - p, log(p), log1m(p))"),
            z("laplace_lcdf__(-z, 1 - p, p, log1m(p), log(p))"))
        .draw("mu + sigma / 2 * (exponential_rng__() / p - exponential_rng__() / (1 - p))");
  }

  private static void delayed(Entries library) {
    // The values of log Phi at t - k and at t are passed in, for the slopes to share.
    String late = "(real t, real k, real late";
    library.primitive(
        "real delayed_slope__" + late + ")", "DelayedNormal.logKernelSlope($t, $k, $late)");
    library.primitive(
        "real delayed_kernel__" + late + ")",
        "DelayedNormal.logKernel($t, $k, $late)",
        "delayed_slope__(t, k, late)",
        "-scaled_Phi_slope__(t - k, late)",
        "0");
    library.formula("real delayed__(real t, real k)", "delayed_kernel__(t, k, log_Phi__(t - k))");
    library.primitive(
        "real delay_rise_slope__" + late + ", real now)",
        "DelayedNormal.riseSlope($t, $k, $late, $now)");
    library.primitive(
        "real delay_rise__" + late + ", real now)",
        "DelayedNormal.rise($t, $k, $late, $now)",
        "delay_rise_slope__(t, k, late, now)",
        "scaled_Phi_slope__(t - k, late)",
        "0",
        "0");
    // The upper tail is the normal's plus the kernel. The larger is factored out of the sum.
    library.formula(
        "real delayed_sum__(real t, real k, real gap)",
        "(gap > 0 ? delayed__(t, k) : log_Phi__(-t)) + log1p_exp(gap > 0 ? -gap : gap)");
    new Distribution(
            library, "exp_mod_normal", "y:number", "mu:finite", "sigma:positive", "lambda:positive")
        .density(z("log(lambda) + delayed__(z, lambda * sigma)"))
        .tails(
            z(
                "log_Phi__(z) + log1m_exp(-delay_rise__(z, lambda * sigma, log_Phi__(z - lambda *"
                    + " sigma), log_Phi__(z)))"),
            z(
                "delayed_sum__(z, lambda * sigma, log_scaled_Phi__(z - lambda * sigma) -"
                    + " log_scaled_Phi__(-z))"))
        .draw("mu + sigma * normal_rng__() + exponential_rng__() / lambda");
  }

  private static void gammas(Entries library) {
    new Distribution(library, "exponential", "y:nonnegative", "beta:positive")
        .density("log(beta) - beta * y")
        .positiveTails("log_failure__(beta * y, log(beta) + log(y))", "-beta * y")
        .draw("exponential_rng__() / beta");
    gamma(
        new Distribution(library, "gamma", "y:nonnegative", "alpha:positive", "beta:positive"),
        "alpha",
        "beta");
    gamma(
        new Distribution(library, "chi_square", "y:nonnegative", "nu:positive"), "(nu / 2)", "0.5");
    inverse(
        new Distribution(library, "inv_gamma", "y:number", "alpha:positive", "beta:positive"),
        "alpha",
        "beta");
    inverse(
        new Distribution(library, "inv_chi_square", "y:number", "nu:positive"), "(nu / 2)", "0.5");
    inverse(
        new Distribution(library, "scaled_inv_chi_square", "y:number", "nu:positive", "s:positive"),
        "(nu / 2)",
        "(nu / 2 * square(s))");
  }

  private static void gamma(Distribution distribution, String shape, String rate) {
    UnaryOperator<String> of = formula -> formula.replace("A", shape).replace("B", rate);
    String variate = "A, B * y, log(B) + log(y))";
    String density =
        Distribution.unless(
            "is_large__(A)",
            List.of("-lgamma(A)", "(A - 1) * log(B)"),
            "large_gamma__(is_large__(A), A, B * y, log(B) + flat_log__(y)) + log(B)");
    // The terms in y are switched off by their factors, which a loop can take outside.
    String terms = " + lmultiply(is_large__(A) ? 0 : A - 1, y) - (is_large__(A) ? 0 : B) * y";
    distribution
        .density(of.apply(density + terms))
        .positiveTails(of.apply("log_gamma_p__(" + variate), of.apply("log_gamma_q__(" + variate))
        .draw(of.apply("gamma_rng__(A) / B"));
  }

  private static void inverse(Distribution distribution, String shape, String scale) {
    UnaryOperator<String> of = formula -> formula.replace("A", shape).replace("B", scale);
    String variate = "A, B / y, log(B) - log(y))";
    String density =
        Distribution.unless(
            "is_large__(A)",
            List.of("-lgamma(A)", "(A - 1) * log(B)", "(1 - A) * log(y) - B * inv(y)"),
            "large_gamma__(is_large__(A), " + variate + " + log(B) - 2 * log(y)");
    distribution
        .density(of.apply(density.replaceAll("\\by\\b", "(y > 0 ? y : 1)")) + " + require__(y > 0)")
        .positiveTails(of.apply("log_gamma_q__(" + variate), of.apply("log_gamma_p__(" + variate))
        .draw(of.apply("B / gamma_rng__(A)"));
  }

  private static void lifetimes(Entries library) {
    library.primitive(
        "real log_or_zero__(real x)", "$x > 0 ? Math.log($x) : 0", "x > 0 ? inv(x) : 0");
    String logY = "log_or_zero__(y)";
    new Distribution(library, "lognormal", "y:nonnegative", LOCATION_SCALE)
        .density(
            "-0.5 * square(("
                + logY
                + " - mu) * inv(sigma)) - log(sigma) - "
                + logY
                + " - log_root_2pi__() + require__(y > 0)")
        .positiveTails("log_Phi__((log(y) - mu) / sigma)", "log_Phi__((mu - log(y)) / sigma)")
        .draw("exp(mu + sigma * normal_rng__())");
    String power = "alpha * log_ratio__(y, sigma)";
    new Distribution(library, "weibull", "y:finite", "alpha:positive", "sigma:positive")
        .density(
            "log(alpha) - log(sigma) + weigh__(alpha - 1, log_ratio__(abs(y), sigma)) - exp(alpha *"
                + " log_ratio__(abs(y), sigma)) + require__(y >= 0)")
        .positiveTails("log_inv_cloglog__(" + power + ")", "-exp(" + power + ")")
        .draw("sigma * pow(exponential_rng__(), inv(alpha))");
    new Distribution(library, "frechet", "y:above_zero", "alpha:positive", "sigma:positive")
        .density("log(alpha) - log(y) - " + power + " - exp(-" + power + ")")
        .positiveTails("-exp(-" + power + ")", "log_inv_cloglog__(-" + power + ")")
        .draw("sigma * pow(exponential_rng__(), -inv(alpha))");
    new Distribution(library, "rayleigh", "y:above_zero", "sigma:positive")
        .density("log(y) - 2 * log(sigma) - 0.5 * square(y * inv(sigma))")
        .positiveTails(
            "log_failure__(0.5 * square(y / sigma), 2 * (log(y) - log(sigma)) - log2())",
            "-0.5 * square(y / sigma)")
        .draw("sigma * sqrt(2 * exponential_rng__())");
    String odds = "beta * log_ratio__(y, alpha)";
    new Distribution(library, "loglogistic", "y:positive", "alpha:positive", "beta:positive")
        .density("log(beta) - log(y) + (" + odds + " - 2 * log1p_exp(" + odds + "))")
        .positiveTails("log_inv_logit(" + odds + ")", "log1m_inv_logit(" + odds + ")")
        .draw("alpha * exp(logit(unit_rng__()) / beta)");
    new Distribution(library, "pareto", "y:number", "low:positive", "alpha:positive")
        .density(
            "log(alpha) - alpha * log_ratio__(y > 0 ? y : 1, low) - "
                + logY
                + " + require__(y >= low)")
        .tails(
            "low",
            Distribution.INFINITY,
            "2 * low",
            "log1m_exp(-alpha * log_ratio__(y, low))",
            "-alpha * log_ratio__(y, low)")
        .draw("low * exp(exponential_rng__() / alpha)");
    String survival = "-alpha * log1p((y - low) / lambda)";
    new Distribution(
            library, "pareto_type_2", "y:number", "low:finite", "lambda:positive", "alpha:positive")
        .density(
            "log(alpha) - log(lambda) - (alpha + 1) * log1p((y - low) * inv(lambda))",
            " where y - low:nonnegative")
        .tails(
            "low", Distribution.INFINITY, "low + lambda", "log1m_exp(" + survival + ")", survival)
        .draw("low + lambda * expm1(exponential_rng__() / alpha)");
  }

  private static void bounded(Entries library) {
    beta(
        new Distribution(library, "beta", "y:probability", "alpha:positive", "beta:positive"),
        "alpha",
        "beta");
    beta(
        new Distribution(
            library, "beta_proportion", "y:probability", "p:proportion", "kappa:positive"),
        "(p * kappa)",
        "((1 - p) * kappa)");
    new Distribution(library, "uniform", "y:number", "low:finite", "high:finite")
        .where("high - low:above_zero")
        .density("-log(high - low) + require__((y >= low) * (y <= high))")
        .tails(
            "low",
            "high",
            "(low + high) / 2",
            "log((y - low) / (high - low))",
            "log((high - y) / (high - low))")
        .draw("low + (high - low) * unit_rng__()");
    library.formula("real wrap__(real x)", "x - 2 * pi() * round(x / (2 * pi()))");
    Distribution vonMises =
        new Distribution(library, "von_mises", "y:finite", "mu:finite", "kappa:nonnegative")
            .density(
                "-2 * kappa * square(sin(0.5 * (y - mu))) - log_scaled_bessel__(kappa) - log(2 *"
                    + " pi())")
            .draw("wrap__(mu + von_mises_rng__(kappa))");
    // The mass between two angles about the mean, in pieces over which the density only falls.
    library.define(
        "real von_mises_between__(real start, real end, real kappa)",
        """
        real total = negative_infinity();
        real at = start;
        while (at < end) {
          real next = fmin(end, pi() * (floor(at / pi() + 1e-12) + 1));
          real from = cos(at) > cos(next) ? at : next;
          real steepness = fmax(sqrt(kappa + 1) / 12, kappa * abs(sin(from)) / 60);
          real reach = (at + next - 2 * from) / fmax(1, steepness * (next - at));
          for (k in 1:SIZE) total = log_sum_exp(total, log(rule_weight__(k) * abs(reach)) + von_mises_lpdf(from + reach * rule_node__(k) | 0, kappa));
          at = next;
        }
        return total;
        """
            .replace("SIZE", Integer.toString(TailRule.SIZE)));
    for (String tail : List.of("lcdf", "lccdf")) {
      library.define(
          "real von_mises_" + tail + "(reals y:finite, reals mu:finite, reals kappa:nonnegative)",
          """
          real total = 0;
          for (i in 1:abs(common__(count__(y), common__(count__(mu), count__(kappa))))) {
            real at = nth__(y, i);
            if (abs(at) > pi()) reject("the angle of a von Mises tail is ", at, ", but must be between -pi and pi.");
            total += von_mises_between__(RANGE, nth__(kappa, i));
          }
          return total;
          """
              .replace(
                  "RANGE",
                  tail.equals("lcdf")
                      ? "-pi() - nth__(mu, i), at - nth__(mu, i)"
                      : "at - nth__(mu, i), pi() - nth__(mu, i)"));
    }
    vonMises.cumulative();
  }

  private static void beta(Distribution distribution, String a, String b) {
    UnaryOperator<String> of = formula -> formula.replace("A", a).replace("B", b);
    String large = "is_large__(A) * is_large__(B)";
    distribution
        .density(
            of.apply(
                Distribution.unless(
                    large,
                    List.of("-lbeta(A, B)", "lmultiply(A - 1, y) + lmultiply1m__(B - 1, y)"),
                    "large_beta__(" + large + ", A, B, y)")))
        .tails(
            "0",
            "1",
            "0.5",
            of.apply("log_inc_beta__(A, B, y, 1 - y)"),
            of.apply("log_inc_beta__(B, A, 1 - y, y)"))
        .draw(of.apply("beta_rng__(A, B)"));
  }
}
