package io.puck.stan.library;

import io.puck.math.Special;

/** Constants and elementary functions. */
final class ScalarFunctions {
  private ScalarFunctions() {}

  static void addTo(Entries library) {
    constants(library);
    steps(library);
    powers(library);
    angles(library);
    composed(library);
    unbounded(library);
  }

  private static void constants(Entries library) {
    library.primitive("real pi()", "Math.PI");
    library.primitive("real e()", "Math.E");
    library.formula("real sqrt2()", Double.toString(Math.sqrt(2)));
    library.formula("real log2()", Double.toString(Math.log(2)));
    library.formula("real log10()", Double.toString(Math.log(10)));
    library.formula("real log_root_2pi__()", Double.toString(Special.LOG_SQRT_2PI));
    library.formula("real machine_precision()", Double.toString(Math.ulp(1.0)));
    library.primitive("real not_a_number()", "Double.NaN");
    library.primitive("real positive_infinity()", "Double.POSITIVE_INFINITY");
    library.primitive("real negative_infinity()", "Double.NEGATIVE_INFINITY");
  }

  private static void steps(Entries library) {
    library.primitive(
        "real pick__(real c, real x, real y)", "$c != 0 ? $x : $y", "0", "c != 0", "c == 0");
    library.primitive("real require__(real c)", "$c != 0 ? 0 : Double.NEGATIVE_INFINITY");
    library.primitive("E zero__(E x)", "0");
    library.primitive("real sign__(real x)", "Math.signum($x)");
    library.inline("int abs(int x)", "Math.abs($x)");
    library.primitive("T abs(T x)", "Math.abs($x)", "sign__(x)");
    library.formula("E fabs(E x)", "abs(x)");
    library.primitive("E floor(E x)", "Math.floor($x)");
    library.primitive("E ceil(E x)", "Math.ceil($x)");
    library.primitive("E round(E x)", "Elementary.round($x)");
    library.formula("E trunc(E x)", "x < 0 ? ceil(x) : floor(x)");
    library.formula("real step(real x)", "x < 0 ? 0 : 1");
    library.inline("int int_step(real x)", "$x > 0 ? 1 : 0");
    library.inline("int is_inf(real x)", "Double.isInfinite($x) ? 1 : 0");
    library.inline("int is_nan(real x)", "Double.isNaN($x) ? 1 : 0");
    library.inline("int to_int(real x)", "Scalars.toInt($x)");
    library.primitive("int[] to_int(real[] x)", "Scalars.toInt($x)");
    library.inline("int min(int x, int y)", "Math.min($x, $y)");
    library.inline("int max(int x, int y)", "Math.max($x, $y)");
    library.formula("E fmin(E x, E y)", "(x <= y) + is_nan(y) ? x : y");
    library.formula("E fmax(E x, E y)", "(x >= y) + is_nan(y) ? x : y");
    library.formula("E fdim(E x, E y)", "x <= y ? 0 : x - y");
    library.primitive("E fmod(E x, E y)", "$x % $y", "1", "-trunc(x / y)");
    library.formula("real fma(real x, real y, real z)", "x * y + z");
    library.formula("M fma(M|real x, M|real y, M z)", "x * y + z");
    library.formula("M fma(M|real x, M y, real z)", "x * y + z");
    library.formula("M fma(M x, real y, real z)", "x * y + z");
  }

  private static void powers(Entries library) {
    library.primitive("E square(E x)", "$x * $x", "2 * x");
    library.primitive("E inv(E x)", "1 / $x", "-f * f");
    library.primitive("E sqrt(E x)", "Math.sqrt($x)", "f == 0 ? 0 : 0.5 / f");
    library.primitive("E cbrt(E x)", "Math.cbrt($x)", "inv(3 * f * f)");
    library.formula("E inv_sqrt(E x)", "inv(sqrt(x))");
    library.formula("E inv_square(E x)", "inv(square(x))");
    library.primitive("E hypot(E x, E y)", "Math.hypot($x, $y)", "x / f", "y / f");
    library.primitive("E exp(E x)", "Math.exp($x)", "f");
    library.formula("E exp2(E x)", "pow(2, x)");
    library.primitive("E expm1(E x)", "Elementary.expm1($x)", "exp(x)");
    library.primitive("E log(E x)", "Math.log($x)", "inv(x)");
    library.primitive("E log10(E x)", "Math.log10($x)", "inv(x * log10())");
    library.formula("E log2(E x)", "log(x) / log2()");
    library.primitive("E log1p(E x)", "Elementary.log1p($x)", "inv(1 + x)");
    library.formula("E log1m(E p)", "log1p(-p)");
    library.primitive(
        "real power_slope__(real x, real y, real f)", "Scalars.powerSlope($x, $y, $f)");
    library.primitive(
        "E pow(E x, E y)", "Math.pow($x, $y)", "power_slope__(x, y, f)", "x == 0 ? 0 : f * log(x)");
    library.formula("E ldexp(E x, E n)", "x * exp2(n)");
  }

  private static void angles(Entries library) {
    library.primitive("E sin(E x)", "Math.sin($x)", "cos(x)");
    library.primitive("E cos(E x)", "Math.cos($x)", "-sin(x)");
    library.primitive("E tan(E x)", "Math.tan($x)", "1 + f * f");
    library.primitive("E asin(E p)", "Math.asin($p)", "inv_sqrt(1 - p * p)");
    library.primitive("E acos(E p)", "Math.acos($p)", "-inv_sqrt(1 - p * p)");
    library.primitive("E atan(E x)", "Math.atan($x)", "inv(1 + x * x)");
    library.primitive(
        "E atan2(E y, E x)", "Math.atan2($y, $x)", "x / (x * x + y * y)", "-y / (x * x + y * y)");
    library.primitive("E sinh(E x)", "Math.sinh($x)", "cosh(x)");
    library.primitive("E cosh(E x)", "Math.cosh($x)", "sinh(x)");
    library.primitive("E tanh(E x)", "Elementary.tanh($x)", "1 - f * f");
    library.primitive("E asinh(E x)", "Elementary.asinh($x)", "inv_sqrt(x * x + 1)");
    library.primitive("E acosh(E x)", "Elementary.acosh($x)", "inv_sqrt(x * x - 1)");
    library.formula("E atanh(E p)", "0.5 * (log1p(p) - log1m(p))");
  }

  /** The logistic functions and their slopes share one exponential, {@code s} = e^-|x|. */
  private static void composed(Entries library) {
    library.primitive("real small__(real x)", "Math.exp(-Math.abs($x))");
    library.primitive(
        "real sigmoid__(real x, real s)",
        "Elementary.sigmoid($x, $s)",
        "f * sigmoid__(-x, s)",
        "0");
    library.primitive(
        "real softplus__(real x, real s)",
        "($x < 0 ? 0 : $x) + Elementary.log1p($s)",
        "sigmoid__(x, s)",
        "0");
    library.formula("E inv_logit(E x)", "sigmoid__(x, small__(x))");
    library.formula("E log1p_exp(E x)", "softplus__(x, small__(x))");
    library.formula("E log_inv_logit(E x)", "-softplus__(-x, small__(x))");
    library.formula("E log1m_inv_logit(E x)", "-log1p_exp(x)");
    library.formula(
        "E log_inv_logit_diff(E x, E less)",
        "log_inv_logit(x) + log1m_inv_logit(less) + log1m_exp(less - x)");
    library.formula("E logit(E p)", "log(p / (1 - p))");
    library.formula("E inv_cloglog(E x)", "-expm1(-exp(x))");
    library.primitive(
        "E log1m_exp(E negative)", "Elementary.log1mExp($negative)", "-inv(expm1(-negative))");
    // The slopes come from x - y: far from 0, the value has lost the digits that they need.
    library.primitive(
        "real share__(real x, real y, real p, real q)", "Elementary.share($x, $y, $p, $q)");
    library.primitive(
        "E log_sum_exp(E x, E y)",
        "Elementary.logSumExp($x, $y)",
        "share__(x, y, 1, 1)",
        "share__(y, x, 1, 1)");
    library.primitive(
        "real over_difference__(real x, real y)", "Elementary.overDifference($x, $y)");
    library.primitive(
        "E log_diff_exp(E x, E less)",
        "Elementary.logDiffExp($x, $less)",
        "1 + over_difference__(x, less)",
        "-over_difference__(x, less)");
    library.primitive("real weigh__(real w, real x)", "Elementary.weigh($w, $x)", "x", "w");
    // The log is passed in, so that a loop can take it outside.
    library.primitive(
        "real weigh_log__(real w, real x, real l)",
        "Elementary.weigh($w, $l)",
        "l",
        "w == 0 ? 0 : w * inv(x)",
        "0");
    library.formula("E lmultiply(E x, E y)", "weigh_log__(x, y, log(y))");
    library.alias("multiply_log", "lmultiply", 2);
    library.formula("real lmultiply1m__(real w, real p)", "weigh_log__(w, 1 - p, log1m(p))");
    library.formula(
        "E binary_log_loss(E outcome:probability, E p:probability)", "-bernoulli__(outcome, p)");
    library.primitive(
        "real bernoulli__(real n, real p)",
        "$n != 0 ? Math.log($p) : Elementary.log1p(-$p)",
        "0",
        "inv(n ? p : p - 1)");
  }

  /**
   * Forms that outlast overflow and underflow. Where a value comes with its log, the derivative
   * passes through the log alone.
   */
  private static void unbounded(Entries library) {
    library.primitive("real flat__(real x, real l)", "$l", "x == 0 ? 0 : inv(x)", "0");
    library.formula("real flat_log__(real x)", "flat__(x, log(x))");
    library.primitive("real over_square__(real x, real w)", "Elementary.overOnePlusSquare($x, $w)");
    library.primitive(
        "real log1p_square__(real x, real w)",
        "Elementary.log1pSquare($x, $w)",
        "w * over_square__(x, w) * 2",
        "over_square__(x, w) * x");
    library.primitive(
        "real close_logs__(real x, real y, real difference)",
        "Elementary.logRatio($x, $y, $difference)",
        "0",
        "0",
        "1");
    library.formula(
        "real log_ratio__(real x, real y)", "close_logs__(x, y, flat_log__(x) - log(y))");
    // The log of 1 - e^-x, which is a distribution function if x is the cumulative hazard.
    library.primitive(
        "real log_failure__(real x, real log_x)",
        "$x < Double.MIN_NORMAL ? $log_x : Elementary.log1mExp(-$x)",
        "0",
        "x == 0 ? 1 : is_inf(x) ? 0 : x / expm1(x)");
    library.formula("real log_inv_cloglog__(real x)", "log_failure__(exp(x), x)");
  }
}
