package io.puck.stan.library;

/** Bessel's, Lambert's and the hypergeometric functions, and quantiles. */
final class Transcendentals {
  private Transcendentals() {}

  static void addTo(Entries library) {
    bessel(library);
    inverses(library);
    hypergeometric(library);
  }

  private static void bessel(Entries library) {
    whole(library, "bessel_first_kind", "first", "x", "0.5 * (F(v - 1, x) - F(v + 1, x))");
    whole(
        library,
        "bessel_second_kind",
        "second",
        "x:nonnegative",
        "0.5 * (F(v - 1, x) - F(v + 1, x))");
    whole(
        library,
        "modified_bessel_first_kind",
        "modifiedFirst",
        "x",
        "0.5 * (F(v - 1, x) + F(v + 1, x))");
    whole(
        library,
        "modified_bessel_second_kind",
        "modifiedSecond",
        "x:nonnegative",
        "-0.5 * (F(v - 1, x) + F(v + 1, x))");
    library.primitive(
        "real bessel_by_order__(real v, real x)", "Bessel.logModifiedFirstByOrder($v, $x)");
    library.primitive(
        "real bessel_by_argument__(real v, real x)", "Bessel.logModifiedFirstByArgument($v, $x)");
    library.primitive(
        "E log_modified_bessel_first_kind(E v, E x:nonnegative) where v + 1:above_zero",
        "Bessel.logModifiedFirst($v, $x)",
        "bessel_by_order__(v, x)",
        "bessel_by_argument__(v, x)");
  }

  /** A function of a whole order, in whose slope F stands for itself. */
  private static void whole(
      Entries library, String name, String method, String argument, String slope) {
    library.primitive(
        "E " + name + "__(E v, E " + argument + ")",
        "Bessel." + method + "($v, $x)",
        "0",
        slope.replace("F(", name + "__("));
    library.macro("E " + name + "(int v, E x)", name + "__(v, x)");
    library.macro("real[] " + name + "(int[] v, real x)", name + "__(v, x)");
    library.macro("V " + name + "(int[] v, V x)", name + "__(v, x)");
    library.macro("real[] " + name + "(int[] v, real[] x)", name + "__(v, x)");
    library.macro("matrix " + name + "(int[][] v, matrix x)", name + "__(to_matrix(v), x)");
  }

  private static void inverses(Entries library) {
    library.primitive(
        "E lambert_w0(E x) where x + exp(-1):nonnegative",
        "Inversions.lambertW($x, false)",
        "exp(-f) / (1 + f)");
    library.primitive(
        "E lambert_wm1(E x) where x + exp(-1):nonnegative; -x:nonnegative",
        "Inversions.lambertW($x, true)",
        "f / (x * (1 + f))");
    library.primitive(
        "E std_normal_log_qf(E negative) where -negative:nonnegative",
        "Inversions.normalQuantileOfLog($negative)",
        "inv(log_Phi_slope__(f, negative))");
    String at = "(a, b, inv_logit(f), inv_logit(-f), f, log(p)";
    library.primitive(
        "real beta_log_odds__(real a, real b, real p)",
        "Inversions.betaLogOdds($a, $b, $p)",
        "-beta_by_shape__" + at + ", 1) / beta_by_odds__" + at + ")",
        "-beta_by_shape__" + at + ", 0) / beta_by_odds__" + at + ")",
        "inv(p * beta_by_odds__" + at + "))");
    library.formula(
        "real inv_inc_beta(real a:positive, real b:positive, real p:probability)",
        "inv_logit(beta_log_odds__(a, b, p))");
    // Student's t is a function of a symmetric beta variate (Cacoullos, 1965).
    library.formula(
        "E student_t_qf(E p:probability, E nu:positive, E mu:finite, E sigma:positive)",
        "mu + sigma * sqrt(nu) * sinh(0.5 * beta_log_odds__(nu / 2, nu / 2, p))");
  }

  private static void hypergeometric(Entries library) {
    library.define(
        "real hypergeometric_series__(vector a, vector b, real z)",
        """
        real term = 1;
        real total = 1;
        real sizes = 1;
        for (k in 0:1000000) {
          real ratio = prod(a + k) * z;
          if (ratio == 0 && k > 0) break;
          ratio /= prod(b + k) * (k + 1);
          term *= ratio;
          total += term;
          sizes += abs(term);
          if (abs(ratio) < 1 && abs(term) * (k + 1) < 1e-17 * sizes * (1 - abs(ratio)) && k + min(append_row(b, 1)) > 0) break;
          if (k == 1000000 || is_inf(total) || is_nan(total)) reject("a hypergeometric series does not converge.");
        }
        if (sizes > 1e8 * abs(total) && sizes > 1e4) reject("the terms of a hypergeometric series cancel.");
        return total;
        """);
    library.formula(
        "real hypergeometric_1F0(real a, real p) where 1 - abs(p):above_zero", "pow(1 - p, -a)");
    library.define(
        "real hypergeometric_2F1(real a, real b, real large, real p)",
        """
        real rest = large - a - b;
        if (p == 1 && rest > 0) return tgamma(large) / tgamma(large - a) * tgamma(rest) / tgamma(large - b);
        if (p < 0) return pow(1 - p, -a) * hypergeometric_series__([a, large - b]', [large]', p / (p - 1));
        return hypergeometric_series__([a, b]', [large]', p);
        """);
    library.macro(
        "real hypergeometric_pFq(list a, list b, real p)",
        "hypergeometric_series__(to_vector(a), to_vector(b), p)");
    library.alias("hypergeometric_3F2", "hypergeometric_pFq", 3);
  }
}
