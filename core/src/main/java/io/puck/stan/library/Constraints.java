package io.puck.stan.library;

import io.puck.stan.syntax.TypeName;
import java.util.List;

/**
 * The {@code _constrain}, {@code _jacobian} and {@code _unconstrain} functions, with Stan 2.40's
 * transforms.
 */
final class Constraints {
  private Constraints() {}

  static void addTo(Entries library) {
    bounds(library);
    library.runtime("matrix stack__(A|B x)", "Reparameterisation.stack(this, $x)");
    library.runtime(
        "A as_vectors__(matrix x, A|B like, int n)",
        "Reparameterisation.unstack(this, $x, $like, $kind, $n, 1)");
    library.runtime(
        "B as_matrices__(matrix x, A|B like, int m, int n)",
        "Reparameterisation.unstack(this, $x, $like, $kind, $m, $n)");
    library.inline("int inner_rows__(A|B x)", "$x.rows");
    library.inline("int inner_cols__(B x)", "$x.cols");
    vectors(library);
    simplexes(library);
    factors(library);
  }

  private static void bounds(Entries library) {
    library.formula("real finite__(real x)", "is_inf(x) ? 0 : x");
    String shifted =
        "(is_inf(low) ? (is_inf(high) ? x : finite__(high) - exp(x)) : is_inf(high) ? finite__(low)"
            + " + exp(x) : finite__(low) + (finite__(high) - finite__(low)) * inv_logit(x))";
    elementwise(
        library,
        "lower_bound",
        "low",
        "is_inf(low) ? x : finite__(low) + exp(is_inf(low) ? 0 : x)",
        "is_inf(low) ? 0 : x",
        " where x - low:nonnegative",
        "is_inf(low) ? x : log(x - low)");
    elementwise(
        library,
        "upper_bound",
        "high",
        "is_inf(high) ? x : finite__(high) - exp(is_inf(high) ? 0 : x)",
        "is_inf(high) ? 0 : x",
        " where high - x:nonnegative",
        "is_inf(high) ? x : log(high - x)");
    elementwise(
        library,
        "lower_upper_bound",
        "low, high",
        shifted,
        "is_inf(low) * is_inf(high) ? 0 : is_inf(low) + is_inf(high) ? x : log(high - low) +"
            + " log_inv_logit(x) + log1m_inv_logit(x)",
        " where x - low:nonnegative; high - x:nonnegative",
        "is_inf(low) * is_inf(high) ? x : (is_inf(low) ? 0 : log(x - low)) - (is_inf(high) ? 0 :"
            + " log(high - x) * (is_inf(low) ? -1 : 1))");
    elementwise(
        library,
        "offset_multiplier",
        "mu, sigma",
        "mu + sigma * x",
        "log(sigma) + zero__(x)",
        "",
        "(x - mu) / sigma");
  }

  private static void elementwise(
      Entries library,
      String name,
      String others,
      String value,
      String logJacobian,
      String checks,
      String inverse) {
    String slots =
        "(E x, E " + others.replace(", ", ", E ").replace("sigma", "sigma:positive") + ")";
    String arguments = "(x, " + others + ")";
    library.formula(
        "E "
            + name
            + "_constrain"
            + slots
            + (others.equals("low, high") ? " where high - low:above_zero" : ""),
        value);
    library.formula("E " + name + "_slope__" + slots, logJacobian);
    library.define(
        "E " + name + "_jacobian" + slots,
        "jacobian += "
            + name
            + "_slope__"
            + arguments
            + "; return "
            + name
            + "_constrain"
            + arguments
            + ";");
    library.formula("E " + name + "_unconstrain" + slots + checks, inverse);
  }

  /** One of the parameters' own transforms, whose result has the given rows and columns. */
  private static void transform(
      Entries library, String name, TypeName typeName, String result, String slots, String sizes) {
    String internal = typeName + "_of__";
    String java =
        "Reparameterisation.constrain(this, TypeName." + typeName.name() + ", $x, $m, $n, ";
    String own = "(A x, int m, int n)";
    library.runtime(result + " " + internal + own, java + "false)");
    library.runtime("impure " + result + " adding_" + internal + own, java + "true)");
    library.macro(
        result + " " + name + "_constrain(" + slots + ")", internal + "(x, " + sizes + ")");
    library.define(
        result + " " + name + "_jacobian(" + slots + ")",
        "return adding_" + internal + "(x, " + sizes + ");");
  }

  private static void vectors(Entries library) {
    String size = "inner_rows__(x)";
    transform(library, "ordered", TypeName.ORDERED, "A", "A x", size + ", 1");
    transform(library, "positive_ordered", TypeName.POSITIVE_ORDERED, "A", "A x", size + ", 1");
    transform(library, "unit_vector", TypeName.UNIT_VECTOR, "A", "A x", size + ", 1");
    transform(library, "sum_to_zero", TypeName.SUM_TO_ZERO_VECTOR, "A", "A x", size + " + 1, 1");
    // Stan's basis for a matrix has the first row and column of that for a vector last.
    library.runtime(
        "matrix zero_sums__(matrix x, int m, int n)",
        "Reparameterisation.constrain(this, TypeName.SUM_TO_ZERO_MATRIX, $x, $m, $n, false)");
    library.define(
        "int[] turned__(int n, int by)",
        "array[n] int k; for (i in 1:n) k[i] = (i - 1 + by + n) % n + 1; return k;");
    for (String suffix : List.of("_constrain", "_jacobian")) {
      eachMatrix(
          library,
          "B sum_to_zero" + suffix + "(B x)",
          "x",
          "m + 1",
          "n + 1",
          "zero_sums__(each, m + 1, n + 1)[turned__(m + 1, 1), turned__(n + 1, 1)]");
    }
    library.macro("matrix gaps__(matrix x)", "log(x[2:] - x[:rows(x) - 1])");
    library.macro(
        "matrix ordered_free__(matrix x, int positive)",
        "append_row(positive ? log(x[1]) : x[1], gaps__(x))");
    library.macro(
        "A ordered_unconstrain(A c)",
        "as_vectors__(ordered_free__(stack__(as_ordered__(c)), 0), c, inner_rows__(c))");
    library.macro(
        "A positive_ordered_unconstrain(A c)",
        "as_vectors__(ordered_free__(stack__(as_positive_ordered__(c)), 1), c, inner_rows__(c))");
    library.macro("A unit_vector_unconstrain(A x)", "as_unit_vector__(x)");
    // Each column's coordinates in Helmert's basis, which ignores its mean.
    library.define(
        "matrix helmert__(matrix x)",
        """
        matrix[rows(x) - 1, cols(x)] y;
        row_vector[cols(x)] total = x[1];
        for (n in 1:rows(y)) { y[n] = (total - n * x[n + 1]) / sqrt(n * (n + 1.0)); total += x[n + 1]; }
        return y;
        """);
    library.macro(
        "A sum_to_zero_unconstrain(A x)",
        "as_vectors__(helmert__(stack__(as_sum_to_zero_vector__(x))), x, " + size + " - 1)");
    eachMatrix(
        library,
        "B sum_to_zero_unconstrain(B x)",
        "as_sum_to_zero_matrix__(x)",
        "m - 1",
        "n - 1",
        "helmert__(helmert__(each[turned__(m, -1), turned__(n, -1)])')'");
  }

  /**
   * A function of each matrix in x, whose size is m by n. The result is a vector if it has no
   * columns.
   */
  private static void eachMatrix(
      Entries library, String signature, String checked, String rows, String cols, String value) {
    library.define(
        signature,
        """
        int m = inner_rows__(x);
        int n = inner_cols__(x);
        matrix[m * n, cols(stack__(x))] given = stack__(CHECKED);
        matrix[(ROWS) * (COLS), cols(given)] result;
        for (k in 1:cols(given)) { matrix[m, n] each = to_matrix(given[:, k], m, n); result[:, k] = to_vector(VALUE); }
        return RESULT;
        """
            .replace(
                "RESULT",
                cols.isEmpty()
                    ? "as_vectors__(result, x, ROWS)"
                    : "as_matrices__(result, x, ROWS, COLS)")
            .replace("CHECKED", checked)
            .replace("ROWS", rows)
            .replace("COLS", cols.isEmpty() ? "1" : cols)
            .replace("VALUE", value));
  }

  /** A simplex is the softmax of a vector that sums to 0. */
  private static void simplexes(Entries library) {
    library.define(
        "matrix log_simplexes__(matrix x)",
        """
        matrix[rows(x) + 1, cols(x)] y;
        for (k in 1:cols(x)) y[:, k] = log_softmax(sum_to_zero_constrain(x[:, k]));
        return y;
        """);
    library.define(
        "matrix simplexes_jacobian__(matrix x)",
        """
        matrix[rows(x) + 1, cols(x)] y = log_simplexes__(x);
        jacobian += sum(y) + 0.5 * cols(y) * log(rows(y));
        return exp(y);
        """);
    for (String suffix : List.of("_constrain", "_jacobian")) {
      String columns =
          suffix.equals("_constrain") ? "exp(log_simplexes__(X))" : "simplexes_jacobian__(X)";
      library.define(
          "A simplex" + suffix + "(A x)",
          "return as_vectors__("
              + columns.replace("X", "stack__(x)")
              + ", x, inner_rows__(x) + 1);");
      eachMatrix(
          library,
          "B stochastic_column" + suffix + "(B x)",
          "x",
          "m + 1",
          "n",
          columns.replace("X", "each"));
      eachMatrix(
          library,
          "B stochastic_row" + suffix + "(B x)",
          "x",
          "m",
          "n + 1",
          columns.replace("X", "each'") + "'");
    }
    library.macro(
        "A simplex_unconstrain(A theta)",
        "as_vectors__(helmert__(log(stack__(as_simplex__(theta)))), theta, inner_rows__(theta) -"
            + " 1)");
    eachMatrix(
        library,
        "B stochastic_column_unconstrain(B x)",
        "as_column_stochastic_matrix__(x)",
        "m - 1",
        "n",
        "helmert__(log(each))");
    eachMatrix(
        library,
        "B stochastic_row_unconstrain(B x)",
        "as_row_stochastic_matrix__(x)",
        "m",
        "n - 1",
        "helmert__(log(each'))'");
  }

  private static void factors(Entries library) {
    transform(
        library, "cholesky_factor_corr", TypeName.CHOLESKY_FACTOR_CORR, "B", "A x, int K", "K, K");
    transform(library, "corr_matrix", TypeName.CORR_MATRIX, "B", "A x, int K", "K, K");
    transform(library, "cov_matrix", TypeName.COV_MATRIX, "B", "A x, int K", "K, K");
    transform(
        library,
        "cholesky_factor_cov",
        TypeName.CHOLESKY_FACTOR_COV,
        "B",
        "A x, int m, int n",
        "m, n");
    library.define(
        "vector partial_correlations__(matrix L, int by_columns)",
        """
        int K = rows(L);
        vector[(K * (K - 1)) %/% 2] y;
        int at = 0;
        for (outer in 1:K) for (inner in (by_columns ? outer + 1 : 1):(by_columns ? K : outer - 1)) {
          int i = by_columns ? inner : outer;
          int j = by_columns ? outer : inner;
          at += 1;
          y[at] = asinh(L[i, j] / norm2(L[i, j + 1:i]));
        }
        return y;
        """);
    library.define(
        "vector log_cholesky__(matrix L)",
        """
        vector[(cols(L) * (2 * rows(L) - cols(L) + 1)) %/% 2] y;
        int at = 0;
        for (i in 1:rows(L)) for (j in 1:min(i, cols(L))) { at += 1; y[at] = i == j ? log(L[i, j]) : L[i, j]; }
        return y;
        """);
    String below = "(m * (m - 1)) %/% 2";
    String triangle = "(n * (2 * m - n + 1)) %/% 2";
    eachMatrix(
        library,
        "A cholesky_factor_corr_unconstrain(B x)",
        "as_cholesky_factor_corr__(x)",
        below,
        "",
        "partial_correlations__(each, 0)");
    eachMatrix(
        library,
        "A corr_matrix_unconstrain(B x)",
        "as_corr_matrix__(x)",
        below,
        "",
        "partial_correlations__(cholesky_decompose(each), 1)");
    eachMatrix(
        library,
        "A cholesky_factor_cov_unconstrain(B x)",
        "as_cholesky_factor_cov__(x)",
        triangle,
        "",
        "log_cholesky__(each)");
    eachMatrix(
        library,
        "A cov_matrix_unconstrain(B x)",
        "x",
        triangle,
        "",
        "log_cholesky__(cholesky_decompose(each))");
  }
}
