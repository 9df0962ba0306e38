package io.puck.stan.library;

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
        "rising_excess__(nu / 2, 0.5) - log_root_2pi__() - (nu + 1) / 2 * log1p(square(t) / nu)");
    library.formula(
        "real t_tail__(real t, real nu)",
        "log_inc_beta_odds__(nu / 2, 0.5, nu, square(t)) - log2()");
    // The slope by t is the density's, which unlike the incomplete beta function's is right at 0.
    library.primitive(
        "real t_slope__(real t, real nu, real value)",
        "$value",
        "exp(t_density__(t, nu) - f)",
        "0",
        "1");
    library.primitive("real fixed__(real x)", "$x");
    library.formula("real t_side__(real t, real tail)", "t < 0 ? tail : log1m_exp(tail)");
    library.formula(
        "real t_lcdf__(real t, real nu)",
        "t_slope__(t, nu, t_side__(t, t_tail__(fixed__(t), nu)))");
    new Distribution(library, "student_t", "y:number", "nu:positive", "mu:finite", "sigma:positive")
        .density(
            z(
                "rising_excess__(nu / 2, 0.5) - log_root_2pi__() - log(sigma) - (nu + 1) / 2 *"
                    + " log1p(square(z) * inv(nu))"))
        .tails(z("t_lcdf__(z, nu)"), z("t_lcdf__(-z, nu)"))
        .draw("mu + sigma * normal_rng__() * sqrt(nu / 2 / gamma_rng__(nu / 2))");
    new Distribution(library, "cauchy", "y:number", LOCATION_SCALE)
        .density(z("-log1p(square(z)) - log(sigma) - log(pi())"))
        .tails(z("log(atan2(1, -z) / pi())"), z("log(atan2(1, z) / pi())"))
        .draw("mu + sigma * tan(pi() * (unit_rng__() - 0.5))");
    library.formula(
        "real laplace_lcdf__(real t, real p)",
        "t < 0 ? log(p) + 2 * (1 - p) * t : log1m((1 - p) * exp(-2 * p * fmax(t, 0)))");
    new Distribution(library, "double_exponential", "y:finite", LOCATION_SCALE)
        .density(z("-abs(z) - log(sigma) - log2()"))
        .tails(z("laplace_lcdf__(z, 0.5)"), z("laplace_lcdf__(-z, 0.5)"))
        .draw("mu + sigma * (exponential_rng__() - exponential_rng__())");
    new Distribution(library, "logistic", "y:finite", LOCATION_SCALE)
        .density(z("z - 2 * log1p_exp(z) - log(sigma)"))
        .tails(z("log_inv_logit(z)"), z("log1m_inv_logit(z)"))
        .draw("mu + sigma * logit(unit_rng__())");
  }

  private static void skewed(Entries library) {
    new Distribution(library, "gumbel", "y:number", LOCATION_SCALE)
        .density(z("-z - exp(-z) - log(sigma)"))
        .tails(z("-exp(-z)"), z("log1m_exp(-exp(-z))"))
        .draw("mu - sigma * log(exponential_rng__())");
    new Distribution(
            library, "skew_normal", "y:number", "mu:finite", "sigma:positive", "alpha:finite")
        .density(
            z("log_Phi__(alpha * z) - 0.5 * square(z) - log(sigma) + log2() - log_root_2pi__()"))
        .tails(z("log(Phi(z) - 2 * owens_t(z, alpha))"), z("log(Phi(-z) + 2 * owens_t(z, alpha))"))
        .draw("mu + sigma * (alpha * abs(normal_rng__()) + normal_rng__()) / hypot(1, alpha)");
    String delayed =
        "lambda * (mu - y + lambda * square(sigma) / 2) + log_Phi__(z - lambda * sigma)";
    new Distribution(
            library, "exp_mod_normal", "y:number", "mu:finite", "sigma:positive", "lambda:positive")
        .density(z("log(lambda) + " + delayed))
        .tails(
            z("log_diff_exp(log_Phi__(z), " + delayed + ")"),
            z("log_sum_exp(log_Phi__(-z), " + delayed + ")"))
        .draw("mu + sigma * normal_rng__() + exponential_rng__() / lambda");
    new Distribution(
            library,
            "skew_double_exponential",
            "y:number",
            "mu:finite",
            "sigma:positive",
            "p:probability")
        .density(z("log(2 * p * (1 - p)) - log(sigma) - 2 * z * (p - (y < mu))"))
        .tails(z("laplace_lcdf__(z, p)"), z("laplace_lcdf__(-z, 1 - p)"))
        .draw("mu + sigma / 2 * (exponential_rng__() / p - exponential_rng__() / (1 - p))");
  }

  private static void gammas(Entries library) {
    new Distribution(library, "exponential", "y:nonnegative", "beta:positive")
        .density("log(beta) - beta * y")
        .positiveTails("log1m_exp(-beta * y)", "-beta * y")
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
    distribution
        .density(of.apply("A * log(B) - lgamma(A) + lmultiply(A - 1, y) - B * y"))
        .positiveTails(of.apply("log_gamma_p__(A, B * y)"), of.apply("log_gamma_q__(A, B * y)"))
        .draw(of.apply("gamma_rng__(A) / B"));
  }

  private static void inverse(Distribution distribution, String shape, String scale) {
    UnaryOperator<String> of = formula -> formula.replace("A", shape).replace("B", scale);
    distribution
        .density(
            of.apply(
                "A * log(B) - lgamma(A) - (A + 1) * log(y > 0 ? y : 1) - B / (y > 0 ? y : 1) +"
                    + " require__(y > 0)"))
        .positiveTails(of.apply("log_gamma_q__(A, B / y)"), of.apply("log_gamma_p__(A, B / y)"))
        .draw(of.apply("B / gamma_rng__(A)"));
  }

  private static void lifetimes(Entries library) {
    String logY = "log(y > 0 ? y : 1)";
    new Distribution(library, "lognormal", "y:nonnegative", LOCATION_SCALE)
        .density(
            "-0.5 * square(("
                + logY
                + " - mu) * inv(sigma)) - log(sigma) - "
                + logY
                + " - log_root_2pi__() + require__(y > 0)")
        .positiveTails("log_Phi__((log(y) - mu) / sigma)", "log_Phi__((mu - log(y)) / sigma)")
        .draw("exp(mu + sigma * normal_rng__())");
    new Distribution(library, "weibull", "y:finite", "alpha:positive", "sigma:positive")
        .density(
            "log(alpha) + lmultiply(alpha - 1, abs(y)) - alpha * log(sigma) - pow(abs(y) *"
                + " inv(sigma), alpha) + require__(y >= 0)")
        .positiveTails("log1m_exp(-pow(y / sigma, alpha))", "-pow(y / sigma, alpha)")
        .draw("sigma * pow(exponential_rng__(), inv(alpha))");
    new Distribution(library, "frechet", "y:above_zero", "alpha:positive", "sigma:positive")
        .density("log(alpha) - (alpha + 1) * log(y) + alpha * log(sigma) - pow(sigma / y, alpha)")
        .positiveTails("-pow(sigma / y, alpha)", "log1m_exp(-pow(sigma / y, alpha))")
        .draw("sigma * pow(exponential_rng__(), -inv(alpha))");
    new Distribution(library, "rayleigh", "y:above_zero", "sigma:positive")
        .density("log(y) - 2 * log(sigma) - 0.5 * square(y * inv(sigma))")
        .positiveTails("log1m_exp(-0.5 * square(y / sigma))", "-0.5 * square(y / sigma)")
        .draw("sigma * sqrt(2 * exponential_rng__())");
    String odds = "beta * (log(y) - log(alpha))";
    new Distribution(library, "loglogistic", "y:positive", "alpha:positive", "beta:positive")
        .density("log(beta) - log(y) + " + odds + " - 2 * log1p_exp(" + odds + ")")
        .positiveTails("log_inv_logit(" + odds + ")", "log1m_inv_logit(" + odds + ")")
        .draw("alpha * exp(logit(unit_rng__()) / beta)");
    new Distribution(library, "pareto", "y:number", "low:positive", "alpha:positive")
        .density("log(alpha) + alpha * log(low) - (alpha + 1) * " + logY + " + require__(y >= low)")
        .tails(
            "low",
            Distribution.INFINITY,
            "2 * low",
            "log1m_exp(alpha * log(low / y))",
            "alpha * log(low / y)")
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
    new Distribution(library, "von_mises", "y:finite", "mu:finite", "kappa:nonnegative")
        .density("kappa * cos(y - mu) - log_bessel__(0, kappa) - log(2 * pi())")
        .draw("wrap__(mu + von_mises_rng__(kappa))");
  }

  private static void beta(Distribution distribution, String a, String b) {
    UnaryOperator<String> of = formula -> formula.replace("A", a).replace("B", b);
    distribution
        .density(of.apply("lmultiply(A - 1, y) + lmultiply1m__(B - 1, y) - lbeta(A, B)"))
        .tails(
            "0",
            "1",
            "0.5",
            of.apply("log_inc_beta__(A, B, y, 1 - y)"),
            of.apply("log_inc_beta__(B, A, 1 - y, y)"))
        .draw(of.apply("beta_rng__(A, B)"));
  }
}
