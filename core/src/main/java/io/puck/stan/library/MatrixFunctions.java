package io.puck.stan.library;

import io.puck.stan.syntax.TypeName;
import java.util.List;

/** Products, factorisations, solvers and sparse matrices. */
final class MatrixFunctions {
  private MatrixFunctions() {}

  static void addTo(Entries library) {
    diagonals(library);
    products(library);
    solvers(library);
    orthogonal(library);
    singular(library);
    exponentials(library);
    sparse(library);
    for (TypeName name : TypeName.values()) {
      if (!name.isPlain()) {
        library.runtime(
            "T as_" + name + "__(T x)",
            "Validity.argument(this, $x, TypeName." + name.name() + ")");
      }
    }
  }

  private static void diagonals(Entries library) {
    library.macro("real trace(matrix x)", "sum(diagonal(x))");
    library.macro("matrix diag_matrix(vector x)", "add_diag(rep_matrix(0, size(x), size(x)), x)");
    library.define(
        "matrix add_diag(matrix x, real|V d)",
        """
        matrix[rows(x), cols(x)] y = x;
        for (i in 1:common__(min(rows(x), cols(x)), count__(d))) y[i, i] += nth__(d, i);
        return y;
        """);
    library.macro(
        "matrix diag_pre_multiply(V d, matrix x)", "rep_matrix(to_vector(d), cols(x)) .* x");
    library.macro(
        "matrix diag_post_multiply(matrix x, V d)", "x .* rep_matrix(to_row_vector(d), rows(x))");
    library.macro("matrix quad_form_diag(matrix x, V d)", "x .* (to_vector(d) * to_row_vector(d))");
    library.define(
        "matrix lower__(matrix x)",
        """
        matrix[rows(x), cols(x)] y = x;
        for (j in 2:cols(x)) for (i in 1:min(j - 1, rows(x))) y[i, j] = 0;
        return y;
        """);
    library.define(
        "matrix symmetrize_from_lower_tri(matrix x)",
        """
        matrix[rows(x), rows(x)] y = x;
        for (j in 2:cols(x)) for (i in 1:j - 1) y[i, j] = x[j, i];
        return y;
        """);
  }

  private static void products(Entries library) {
    library.macro("matrix tcrossprod(matrix x)", "x * x'");
    library.macro("matrix crossprod(matrix x)", "x' * x");
    library.macro("matrix multiply_lower_tri_self_transpose(matrix x)", "tcrossprod(lower__(x))");
    library.macro("matrix symmetric__(matrix x)", "0.5 * (x + x')");
    library.macro("real quad_form(matrix A, vector b)", "dot_product(b, A * b)");
    library.macro("matrix quad_form(matrix A, matrix b)", "b' * (A * b)");
    library.macro("real quad_form_sym(matrix Sigma, vector b)", "quad_form(Sigma, b)");
    library.macro(
        "matrix quad_form_sym(matrix Sigma, matrix b)", "symmetric__(quad_form(Sigma, b))");
    library.macro("real trace_quad_form(matrix A, vector|matrix b)", "sum(b .* (A * b))");
    library.macro(
        "real trace_gen_quad_form(matrix D, matrix A, matrix b)", "sum(D' .* quad_form(A, b))");
    library.macro("real trace_dot(matrix A, matrix b)", "sum(A' .* b)");
  }

  private static void solvers(Entries library) {
    library.runtime("matrix cholesky_decompose(matrix Sigma)", "Matrices.cholesky(this, $Sigma)");
    library.macro("matrix flip__(matrix x)", "x[descending__(rows(x)), descending__(cols(x))]");
    // Reversing the rows and columns turns an upper triangle into a lower one.
    library.macro(
        "matrix upper_solve__(matrix L, matrix b)",
        "flip__(mdivide_left_tri_low(flip__(L'), flip__(b)))");
    library.macro(
        "vector upper_solve__(matrix L, vector b)", "upper_solve__(L, to_matrix(b))[:, 1]");
    for (String type : List.of("vector", "matrix")) {
      String row = type.replace("vector", "row_vector");
      library.runtime(
          type + " mdivide_left_tri_low(matrix L, " + type + " b)",
          "Matrices.solveLower(this, $L, $b)");
      library.macro(
          row + " mdivide_right_tri_low(" + row + " b, matrix L)", "upper_solve__(L, b')'");
      library.macro(
          type + " cholesky_solve__(matrix L, " + type + " b)",
          "upper_solve__(L, mdivide_left_tri_low(L, b))");
      library.macro(
          type + " mdivide_left_spd(matrix Sigma, " + type + " b)",
          "cholesky_solve__(cholesky_decompose(Sigma), b)");
      library.macro(
          row + " mdivide_right_spd(" + row + " b, matrix Sigma)", "mdivide_left_spd(Sigma, b')'");
    }
    library.macro("matrix inverse(matrix A)", "A \\ identity_matrix(rows(A))");
    library.macro(
        "matrix chol2inv(matrix L)",
        "crossprod(mdivide_left_tri_low(L, identity_matrix(rows(L))))");
    library.macro("matrix inverse_spd(matrix Sigma)", "chol2inv(cholesky_decompose(Sigma))");
    library.runtime("vector log_determinant__(matrix A)", "Matrices.logDeterminant(this, $A)");
    library.macro("real signed_exp__(vector x)", "x[2] * exp(x[1])");
    library.macro("real determinant(matrix A)", "signed_exp__(log_determinant__(A))");
    library.macro("real log_determinant(matrix A)", "log_determinant__(A)[1]");
    library.macro("real log_diagonal__(matrix L)", "sum(log(diagonal(L)))");
    library.macro(
        "real log_determinant_spd(matrix Sigma)", "2 * log_diagonal__(cholesky_decompose(Sigma))");
  }

  private static void orthogonal(Entries library) {
    library.runtime("matrix eigen__(matrix Sigma)", "Matrices.eigen(this, $Sigma)");
    library.macro("vector eigenvalues_sym(matrix Sigma)", "eigen__(Sigma)[:, rows(Sigma) + 1]");
    library.macro("matrix eigenvectors_sym(matrix Sigma)", "eigen__(Sigma)[:, :rows(Sigma)]");
    // Householder's reflections, with signs that make the diagonal of R positive.
    library.define(
        "matrix householder__(matrix x, int width)",
        """
        int steps = min(rows(x), cols(x));
        matrix[rows(x), cols(x)] r = x;
        matrix[rows(x), steps] normals = rep_matrix(0, rows(x), steps);
        matrix[rows(x), width] q = add_diag(rep_matrix(0, rows(x), width), 1);
        for (k in 1:steps) {
          vector[rows(x) - k + 1] v = r[k:, k];
          v[1] += v[1] < 0 ? -norm2(v) : norm2(v);
          if (v[1] != 0) normals[k:, k] = v * (sqrt2() / norm2(v));
          r -= normals[:, k] * (normals[:, k]' * r);
          if (r[k, k] < 0) q[k, k] = -1;
        }
        for (k in descending__(steps)) q -= normals[:, k] * (normals[:, k]' * q);
        return q;
        """);
    library.macro("matrix qr_thin_Q(matrix x)", "householder__(x, min(rows(x), cols(x)))");
    library.macro("matrix qr_Q(matrix x)", "householder__(x, rows(x))");
    library.macro("matrix qr_thin_R(matrix x)", "lower__(x' * qr_thin_Q(x))'");
    library.macro(
        "matrix qr_R(matrix x)",
        "append_row(qr_thin_R(x), rep_matrix(0, max(0, rows(x) - cols(x)), cols(x)))");
  }

  /**
   * The singular values of x are the positive eigenvalues of [[0, x], [x', 0]], whose vectors hold
   * its own.
   */
  private static void singular(Entries library) {
    library.macro("matrix&matrix qr(matrix x)", "(qr_Q(x), qr_R(x))");
    library.macro("matrix&matrix qr_thin(matrix x)", "(qr_thin_Q(x), qr_thin_R(x))");
    library.define(
        "matrix&vector eigendecompose_sym(matrix Sigma)",
        "int n = rows(Sigma); matrix[n, n + 1] both = eigen__(Sigma); return (both[:, :n], both[:,"
            + " n + 1]);");
    library.define(
        "matrix&vector&matrix svd(matrix x)",
        """
        int m = rows(x);
        int n = cols(x);
        array[min(m, n)] int largest = descending__(m + n)[:min(m, n)];
        matrix[m + n, m + n + 1] both = eigen__(append_row(append_col(rep_matrix(0, m, m), x), append_col(x', rep_matrix(0, n, n))));
        return (qr_thin_Q(both[:m, largest]), abs(both[largest, m + n + 1]), qr_thin_Q(both[m + 1:, largest]));
        """);
    library.macro("matrix svd_U(matrix x)", "svd(x).1");
    library.macro("vector singular_values(matrix x)", "svd(x).2");
    library.macro("matrix svd_V(matrix x)", "svd(x).3");
    library.define(
        "matrix generalized_inverse(matrix x)",
        """
        int k = min(rows(x), cols(x));
        tuple(matrix[rows(x), k], vector[k], matrix[cols(x), k]) parts = svd(x);
        int kept = 0;
        for (value in parts.2) kept += value > 10 * k * machine_precision() * parts.2[1];
        return diag_post_multiply(parts.3[:, :kept], inv(parts.2[:kept])) * parts.1[:, :kept]';
        """);
  }

  private static void exponentials(Entries library) {
    // Scaling and squaring around the Pade approximant of degree 7 (Higham, 2005).
    library.define(
        "matrix matrix_exp(matrix A:finite)",
        """
        int n = rows(A);
        int halvings = to_int(ceil(log2(fmax(1, max(column_sums__(abs(A))) / 0.95))));
        matrix[n, n] a = A / exp2(halvings);
        matrix[n, n] a2 = a * a;
        matrix[n, n] a4 = a2 * a2;
        matrix[n, n] a6 = a4 * a2;
        matrix[n, n] odd = a * add_diag(a6 + 1512 * a4 + 277200 * a2, 8648640);
        matrix[n, n] even = add_diag(56 * a6 + 25200 * a4 + 1995840 * a2, 17297280);
        matrix[n, n] result = (even - odd) \\ (even + odd);
        for (k in 1:halvings) result *= result;
        return result;
        """);
    library.macro("matrix matrix_exp_multiply(matrix A, matrix b)", "matrix_exp(A) * b");
    library.macro(
        "matrix scale_matrix_exp_multiply(real t, matrix A, matrix b)", "matrix_exp(t * A) * b");
    library.define(
        "matrix matrix_power(matrix A, int n:nonnegative)",
        """
        if (n == 0) return identity_matrix(common__(rows(A), cols(A)));
        return n % 2 == 1 ? A * matrix_power(A, n - 1) : matrix_power(A * A, n %/% 2);
        """);
  }

  private static void sparse(Entries library) {
    String rows = "for (i in 1:m) for (k in u[i]:u[i + 1] - 1) ";
    library.define(
        "vector csr_matrix_times_vector(int m, int n, vector w, int[] v, int[] u, vector b)",
        "vector[n] x = b; vector[m] y = zeros_vector(m); "
            + rows
            + "y[i] += w[k] * x[v[k]]; return y;");
    library.define(
        "matrix csr_to_dense_matrix(int m, int n, vector w, int[] v, int[] u)",
        "matrix[m, n] y = rep_matrix(0, m, n); " + rows + "y[i, v[k]] += w[k]; return y;");
    library.macro(
        "vector&int[]&int[] csr_extract(matrix x)",
        "(csr_extract_w(x), csr_extract_v(x), csr_extract_u(x))");
    String start = "array[rows(x) + 1] int u = csr_extract_u(x); int k = 0; ";
    String entries = "for (i in 1:rows(x)) for (j in 1:cols(x)) if (x[i, j] != 0) { k += 1; ";
    library.define(
        "vector csr_extract_w(matrix x)",
        start + "vector[max(u) - 1] w; " + entries + "w[k] = x[i, j]; } return w;");
    library.define(
        "int[] csr_extract_v(matrix x)",
        start + "array[max(u) - 1] int v; " + entries + "v[k] = j; } return v;");
    library.define(
        "int[] csr_extract_u(matrix x)",
        """
        array[rows(x) + 1] int counts = one_hot_int_array(rows(x) + 1, 1);
        for (j in 1:cols(x)) for (i in 1:rows(x)) counts[i + 1] += x[i, j] != 0;
        return cumulative_sum(counts);
        """);
  }
}
