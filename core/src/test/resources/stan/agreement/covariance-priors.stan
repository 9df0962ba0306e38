// Distributions of covariances and correlations.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[6] w;
  cov_matrix[3] W;
  cov_matrix[3] S;
  cholesky_factor_cov[3] A;
  cholesky_factor_cov[3] B;
  corr_matrix[4] R;
  cholesky_factor_corr[4] L;
  real<lower=2> nu;
  real<lower=0> eta;
}
model {
  target += w[1] * wishart_lpdf(W | nu, S);
  target += w[2] * inv_wishart_lpdf(W | nu, S);
  target += w[3] * wishart_cholesky_lpdf(A | nu, B);
  target += w[4] * inv_wishart_cholesky_lpdf(A | nu, B);
  target += w[5] * lkj_corr_lpdf(R | eta);
  target += w[6] * lkj_corr_cholesky_lpdf(L | eta);
}
