package io.puck.stan.library;

import java.util.List;

/** Sums, moments, running totals and mixtures. */
final class SummaryFunctions {
  private SummaryFunctions() {}

  static void addTo(Entries library) {
    totals(library);
    products(library);
    mixtures(library);
  }

  private static void totals(Entries library) {
    library.runtime("int sum(int[] x)", "Reductions.intSum(this, $x)");
    library.sum("real sum(M|real[] x)", "x");
    library.sum("real total__(T x)", "x");
    library.define("int prod(int[] x)", "int p = 1; for (each in x) p *= each; return p;");
    library.define("real prod(M|real[] x)", "real p = 1; for (each in x) p *= each; return p;");
    for (String name : List.of("min", "max")) {
      int sign = name.equals("max") ? 1 : -1;
      library.runtime("int " + name + "(int[] x)", "Reductions.intExtreme(this, $x, " + sign + ")");
      library.runtime(
          "real " + name + "(M|real[] x)", "Reductions.extreme(this, $x, " + sign + ")");
    }
    library.define(
        "real mean(M|real[] x)",
        """
        if (num_elements(x) == 0) fatal_error("there are no elements to take a mean of.");
        return sum(x) / num_elements(x);
        """);
    library.macro(
        "real variance(M|real[] x)",
        "dot_self(to_vector(x) - mean(x)) / max(1, num_elements(x) - 1)");
    library.macro("real sd(M|real[] x)", "sqrt(variance(x))");
    library.macro("real quantile(list x, real p)", "quantile(x, {p})[1]");
    library.define(
        "real[] quantile(list x, real[] p:probability)",
        """
        vector[size(x)] sorted = sort_asc(to_vector(x));
        array[size(p)] real result;
        for (i in 1:size(p)) {
          real at = 1 + (size(x) - 1) * p[i];
          int low = to_int(at);
          result[i] = at == low ? sorted[low] : sorted[low] + (at - low) * (sorted[low + 1] - sorted[low]);
        }
        return result;
        """);
    for (String type :
        List.of(
            "vector[size(x)]",
            "row_vector[size(x)]",
            "array[size(x)] int",
            "array[size(x)] real")) {
      String pattern =
          type.startsWith("array")
              ? type.substring(type.indexOf(' ') + 1) + "[]"
              : type.substring(0, type.indexOf('['));
      library.define(
          pattern + " cumulative_sum(" + pattern + " x)",
          type + " total = x; for (i in 2:size(x)) total[i] += total[i - 1]; return total;");
    }
  }

  private static void products(Entries library) {
    library.sum("real dot_product(vector|row_vector x, vector|row_vector y)", "x * y");
    library.sum("real dot_product(real[] x, real[] y)", "x * y");
    library.sum("real dot_self(V x)", "square(x)");
    library.sum("real norm1(list x)", "abs(x)");
    library.macro("real norm2(list x)", "sqrt(sum(square(x)))");
    library.sum("real squared_distance(vector|row_vector x, vector|row_vector y)", "square(x - y)");
    library.macro("real squared_distance(real x, real y)", "square(x - y)");
    library.macro(
        "real distance(vector|row_vector x, vector|row_vector y)", "sqrt(squared_distance(x, y))");
    library.macro("real distance(real x, real y)", "abs(x - y)");
    library.macro("row_vector column_sums__(matrix x)", "ones_row_vector(rows(x)) * x");
    library.macro("vector row_sums__(matrix x)", "x * ones_vector(cols(x))");
    library.macro("row_vector columns_dot_product(M x, M y)", "column_sums__(to_matrix(x .* y))");
    library.macro("vector rows_dot_product(M x, M y)", "row_sums__(to_matrix(x .* y))");
    library.macro("row_vector columns_dot_self(M x)", "column_sums__(to_matrix(square(x)))");
    library.macro("vector rows_dot_self(M x)", "row_sums__(to_matrix(square(x)))");
  }

  private static void mixtures(Entries library) {
    library.runtime("real log_sum_exp(M|real[] x)", "Reductions.logSumExp(this, $x)");
    library.macro("V log_softmax(V x)", "x - log_sum_exp(x)");
    // The largest element, where it cancels out.
    library.runtime("real shift__(V x)", "Reductions.shift(this, $x)");
    library.macro("V softmax(V x)", "normalise__(exp(x - shift__(x)))");
    library.macro("V normalise__(V x)", "x / sum(x)");
    // The logs of the weights are passed in; the slope by the weight is then right at 0 and 1 too.
    library.primitive(
        "real mix__(real p, real x, real y, real log_p, real log_rest)",
        "Elementary.logSumExp($x + $log_p, $y + $log_rest)",
        "share__(x, y, p, 1 - p) - share__(y, x, 1 - p, p)",
        "p == 0 ? 0 : p * share__(x, y, p, 1 - p)",
        "p == 1 ? 0 : (1 - p) * share__(y, x, 1 - p, p)",
        "0",
        "0");
    library.formula(
        "real log_mix(real p:probability, real x:number, real y:number)",
        "mix__(p, x, y, log(p), log1m(p))");
    library.macro(
        "real log_mix(list theta:probability, list x)",
        "log_sum_exp(log(to_vector(theta)) + to_vector(x))");
    library.define(
        "real log_mix(list theta:probability, vector[]|row_vector[] x)",
        """
        vector[size(theta)] weights = log(to_vector(theta));
        real total = 0;
        for (each in x) total += log_sum_exp(weights + to_vector(each));
        return total;
        """);
  }
}
