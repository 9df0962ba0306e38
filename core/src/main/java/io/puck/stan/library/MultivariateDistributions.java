package io.puck.stan.library;

/**
 * Distributions of vectors and matrices. {@code keep__(x)} is false where {@code ~} drops a term
 * that depends only on x.
 */
final class MultivariateDistributions {
  private MultivariateDistributions() {}

  static void addTo(Entries library) {
    library.define(
        "matrix widen__(matrix x, int n)",
        "return cols(x) == 1 && n != 1 ? rep_matrix(x[:, 1], n) : x;");
    library.macro(
        "matrix against__(matrix x, matrix y)", "widen__(x, cols(y)) - widen__(y, cols(x))");
    library.macro(
        "matrix deviations__(vectors y, vectors mu)", "against__(columns__(y), columns__(mu))");
    library.macro(
        "matrix noise_rng__(int m, int n)", "to_matrix(normal_rng(zeros_vector(m * n), 1), m, n)");
    normal(library);
    student(library);
    dirichlet(library);
    correlations(library);
    wishart(library);
    series(library);
  }

  private static void normal(Entries library) {
    library.macro(
        "real normal_columns__(matrix z, real log_scale)",
        "-0.5 * sum(square(z)) - cols(z) * log_scale - (keep__() ? num_elements(z) *"
            + " log_root_2pi__() : 0)");
    String vectors = "(vectors y:number, vectors mu:finite, matrix ";
    library.macro(
        "real multi_normal_cholesky_lpdf" + vectors + "L)",
        "normal_columns__(mdivide_left_tri_low(as_cholesky_factor_cov__(L), deviations__(y, mu)),"
            + " keep__(L) ? log_diagonal__(L) : 0)");
    library.macro(
        "real multi_normal_lpdf" + vectors + "Sigma)",
        "multi_normal_cholesky_lupdf(y | mu, cholesky_decompose(Sigma))");
    library.macro(
        "real precision_columns__(matrix d, matrix L)",
        "normal_columns__(L' * d, keep__(L) ? -log_diagonal__(L) : 0)");
    library.macro(
        "real multi_normal_prec_lpdf" + vectors + "Sigma)",
        "precision_columns__(deviations__(y, mu), cholesky_decompose(Sigma))");
    library.macro(
        "real multi_gp_cholesky_lpdf(matrix y, matrix L, vector w:positive)",
        "normal_columns__(mdivide_left_tri_low(L, diag_post_multiply(y', sqrt(w))),"
            + " log_diagonal__(L)) + 0.5 * cols(y) * sum(log(w))");
    library.macro(
        "real multi_gp_lpdf(matrix y, matrix Sigma, vector w)",
        "multi_gp_cholesky_lupdf(y | cholesky_decompose(Sigma), w)");
    library.macro(
        "matrix scatter_rng__(matrix mu, matrix L)", "mu + L * noise_rng__(rows(mu), cols(mu))");
    draws(
        library,
        "multi_normal_cholesky_rng(X mu:finite, matrix L)",
        "scatter_rng__(columns__(mu), L)");
    draws(
        library,
        "multi_normal_rng(X mu:finite, matrix Sigma)",
        "scatter_rng__(columns__(mu), cholesky_decompose(Sigma))");
  }

  /** A draw for one location X or for each of several, from a matrix with one in each column. */
  private static void draws(Entries library, String signature, String columns) {
    library.macro("vector " + signature.replace("X", "V"), "to_vector(" + columns + ")");
    library.macro("vector[] " + signature.replace("X", "V[]"), "split__(" + columns + ")");
  }

  private static void student(Entries library) {
    library.macro(
        "real student_columns__(matrix z, real nu, real log_scale)",
        "cols(z) * (rising_excess__(nu / 2, rows(z) / 2.0) - rows(z) * log_root_2pi__() -"
            + " log_scale) - (nu + rows(z)) / 2 * sum(log1p(columns_dot_self(z) / nu))");
    String vectors = "(vectors y:number, real nu:positive, vectors mu:finite, matrix ";
    library.macro(
        "real multi_student_t_cholesky_lpdf" + vectors + "L)",
        "student_columns__(mdivide_left_tri_low(as_cholesky_factor_cov__(L), deviations__(y, mu)),"
            + " nu, log_diagonal__(L))");
    library.macro(
        "real multi_student_t_lpdf" + vectors + "Sigma)",
        "multi_student_t_cholesky_lupdf(y | nu, mu, cholesky_decompose(Sigma))");
    library.macro(
        "matrix heavy_rng__(real nu, matrix mu, matrix L)",
        "mu + diag_post_multiply(L * noise_rng__(rows(mu), cols(mu)), sqrt(nu *"
            + " to_vector(inv_chi_square_rng(rep_vector(nu, cols(mu))))))");
    draws(
        library,
        "multi_student_t_cholesky_rng(real nu, X mu:finite, matrix L)",
        "heavy_rng__(nu, columns__(mu), L)");
    draws(
        library,
        "multi_student_t_rng(real nu, X mu:finite, matrix Sigma)",
        "heavy_rng__(nu, columns__(mu), cholesky_decompose(Sigma))");
  }

  private static void dirichlet(Entries library) {
    library.macro(
        "real log_dirichlet__(matrix alpha)",
        "sum(lgamma(alpha)) - sum(lgamma(column_sums__(alpha)))");
    library.macro(
        "real dirichlet_columns__(matrix theta, matrix alpha)",
        "sum(lmultiply(widen__(alpha - 1, cols(theta)), widen__(theta, cols(alpha)))) -"
            + " (keep__(alpha) ? log_dirichlet__(alpha) * (cols(alpha) == 1 ? cols(theta) : 1) :"
            + " 0)");
    // As gamma densities over that of their sum, whose terms do not cancel at large shapes.
    library.sum("real gammas__(vector a, vector x)", "large_gamma__(1, a, x, flat_log__(x))");
    library.define(
        "real large_dirichlet__(matrix theta, matrix alpha)",
        """
        real total = 0;
        int n = cols(theta) == 1 ? cols(alpha) : cols(theta);
        matrix[rows(theta), n] shapes = widen__(alpha, n);
        for (j in 1:n) {
          real whole = sum(shapes[:, j]);
          total += gammas__(shapes[:, j], whole * theta[:, min(j, cols(theta))])
              - large_gamma__(1, whole, whole, log(whole)) + (rows(theta) - 1) * log(whole);
        }
        return total;
        """);
    library.macro(
        "real any_dirichlet__(matrix theta, matrix alpha)",
        "is_large__(max(alpha)) > 0 ? large_dirichlet__(theta, alpha) : dirichlet_columns__(theta,"
            + " alpha)");
    library.macro(
        "real dirichlet_lpdf(vectors theta, vectors alpha:positive)",
        "any_dirichlet__(as_column_stochastic_matrix__(columns__(theta)), columns__(alpha))");
    library.formula("vector log_gammas_rng__(vector alpha)", "log_gamma_rng__(alpha)");
    library.macro(
        "vector dirichlet_rng(vector alpha:positive)", "softmax(log_gammas_rng__(alpha))");
  }

  private static void correlations(Entries library) {
    library.define(
        "real lkj_constant__(real eta, int K)",
        """
        real total = 0;
        for (k in 1:K - 1) total += log_rising_factorial(eta + 0.5 * (K - 1 - k), 0.5 * k) - 0.5 * k * log(pi());
        return total;
        """);
    library.define(
        "real lkj_corr_cholesky_lpdf(matrix L_corr, real eta:above_zero)",
        """
        int K = rows(as_cholesky_factor_cov__(L_corr));
        real total = keep__(eta) ? lkj_constant__(eta, K) : 0;
        for (k in 2:K) total += (K - k + 2 * eta - 2) * log(L_corr[k, k]);
        return total;
        """);
    library.macro(
        "real lkj_corr_lpdf(matrix Omega, real eta:above_zero)",
        "(keep__(eta) ? lkj_constant__(eta, rows(Omega)) : 0) + (eta - 1) *"
            + " log_determinant_spd(as_corr_matrix__(Omega))");
    // The vine method of Lewandowski, Kurowicka and Joe (2009).
    library.define(
        "matrix lkj_corr_cholesky_rng(int K, real eta:above_zero)",
        """
        matrix[K, K] L = identity_matrix(K);
        for (j in 1:K - 1) for (i in j + 1:K) {
          real shape = eta + 0.5 * (K - 1 - j);
          real partial = 2 * beta_rng(shape, shape) - 1;
          L[i, j] = partial * L[i, i];
          L[i, i] *= sqrt(1 - square(partial));
        }
        return L;
        """);
    library.macro(
        "matrix lkj_corr_rng(int K, real eta)", "tcrossprod(lkj_corr_cholesky_rng(K, eta))");
  }

  private static void wishart(Entries library) {
    // The Wishart has a sign of 1; for its inverse the two factors change places.
    library.define(
        "real wishart__(matrix a, real nu, matrix b, int sign)",
        """
        int K = rows(a);
        if (!(nu > K - 1)) reject("the degrees of freedom are ", nu, ", but must be above ", K - 1, ".");
        if (is_large__(nu) > 0) {
          // Bartlett's decomposition: gamma densities on the diagonal, and normal ones below it.
          matrix[K, cols(a)] m = mdivide_left_tri_low(b, a);
          real total = -(K + 1) * log_diagonal__(sign > 0 ? a : b) - K * (K - 1) * log(pi()) / 4;
          for (k in 1:K) {
            real log_x = 2 * log(m[k, k]) - log2();
            total += large_gamma__(1, (nu + 1 - k) / 2, square(m[k, k]) / 2, log_x) + (k + 1) * log_x / 2
                - 0.5 * dot_self(m[k, 1:k - 1]);
          }
          return total;
        }
        return nu * (log_diagonal__(a) - log_diagonal__(b)) - (K + 1) * log_diagonal__(sign > 0 ? a : b)
            - 0.5 * sum(square(mdivide_left_tri_low(b, a))) - nu * K / 2 * log2() - lmgamma(K, nu / 2);
        """);
    library.macro(
        "real factor_jacobian__(matrix L)",
        "rows(L) * log2() + dot_product(to_vector(descending__(rows(L))), log(diagonal(L)))");
    String whole = "_lpdf(matrix Omega, real nu, matrix Sigma)";
    String factors = "_cholesky_lpdf(matrix L_corr, real nu, matrix L)";
    library.macro(
        "real wishart" + whole,
        "wishart__(cholesky_decompose(Omega), nu, cholesky_decompose(Sigma), 1)");
    library.macro(
        "real inv_wishart" + whole,
        "wishart__(cholesky_decompose(Sigma), nu, cholesky_decompose(Omega), -1)");
    String variate = "as_cholesky_factor_cov__(L_corr)";
    String scale = "as_cholesky_factor_cov__(L)";
    library.macro(
        "real wishart" + factors,
        "wishart__(" + variate + ", nu, " + scale + ", 1) + factor_jacobian__(L_corr)");
    library.macro(
        "real inv_wishart" + factors,
        "wishart__(" + scale + ", nu, " + variate + ", -1) + factor_jacobian__(L_corr)");
    // Bartlett's decomposition.
    library.define(
        "matrix wishart_cholesky_rng(real nu, matrix L)",
        """
        matrix[rows(L), rows(L)] a = lower__(noise_rng__(rows(L), rows(L)));
        for (k in 1:rows(L)) a[k, k] = sqrt(chi_square_rng(nu - k + 1));
        return L * a;
        """);
    library.macro(
        "matrix wishart_rng(real nu, matrix Sigma)",
        "tcrossprod(wishart_cholesky_rng(nu, cholesky_decompose(Sigma)))");
    library.macro(
        "matrix inv_wishart_rng(real nu, matrix Sigma)",
        "inverse_spd(wishart_rng(nu, inverse_spd(Sigma)))");
    library.macro(
        "matrix inv_wishart_cholesky_rng(real nu, matrix L)",
        "cholesky_decompose(inv_wishart_rng(nu, tcrossprod(L)))");
  }

  private static void series(Entries library) {
    // Kalman's filter.
    String observed = "real gaussian_dlm_obs_lpdf(matrix y:finite, matrix F, matrix G, ";
    library.define(
        observed + "matrix Sigma, matrix Omega, vector m0, matrix C0)",
        """
        vector[rows(G)] m = m0;
        matrix[rows(G), rows(G)] C = C0;
        real total = 0;
        for (t in 1:cols(y)) {
          vector[rows(G)] a = G * m;
          matrix[rows(G), rows(G)] R = symmetric__(G * C * G' + Omega);
          matrix[rows(y), rows(y)] L = cholesky_decompose(symmetric__(F' * R * F + Sigma));
          vector[rows(y)] z = mdivide_left_tri_low(L, y[:, t] - F' * a);
          matrix[rows(y), rows(G)] gain = mdivide_left_tri_low(L, F' * R);
          m = a + gain' * z;
          C = R - crossprod(gain);
          total += normal_columns__(to_matrix(z), log_diagonal__(L));
        }
        return total;
        """);
    library.macro(
        observed + "vector V:nonnegative, matrix Omega, vector m0, matrix C0)",
        "gaussian_dlm_obs_lupdf(y | F, G, diag_matrix(V), Omega, m0, C0)");
    library.macro(
        "real matrix_normal_columns__(matrix d, matrix L, matrix R)",
        "normal_columns__(L' * d * R, -log_diagonal__(L)) + rows(d) * log_diagonal__(R)");
    library.macro(
        "real matrix_normal_prec_lpdf(matrix y:finite, matrix mu:finite, matrix Sigma, matrix"
            + " Omega)",
        "matrix_normal_columns__(y - mu, cholesky_decompose(Sigma), cholesky_decompose(Omega))");
    library.macro(
        "real lkj_cov_lpdf(matrix Sigma, vector mu, vector sigma, real eta)",
        "lognormal_lupdf(sqrt(diagonal(Sigma)) | mu, sigma) + lkj_corr_lupdf(quad_form_diag(Sigma,"
            + " inv_sqrt(diagonal(Sigma))) | eta)");
  }
}
