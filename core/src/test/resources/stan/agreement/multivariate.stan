// The multivariate normal and Student distributions.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[9] w;
  vector[3] y;
  array[2] row_vector[3] ys;
  vector[3] mu;
  array[2] vector[3] mus;
  cov_matrix[3] S;
  cholesky_factor_cov[3] L;
  real<lower=0> nu;
  matrix[2, 3] g;
  vector<lower=0>[2] v;
}
model {
  target += w[1] * multi_normal_lpdf(y | mu, S);
  target += w[2] * multi_normal_lpdf(ys | mu, S);
  target += w[3] * multi_normal_cholesky_lpdf(y | mus, L);
  target += w[4] * multi_normal_cholesky_lpdf(ys | mus, L);
  target += w[5] * multi_normal_prec_lpdf(ys | mu, S);
  target += w[6] * multi_student_t_lpdf(ys | nu, mus, S);
  target += w[7] * multi_student_t_cholesky_lpdf(y | nu, mu, L);
  target += w[8] * multi_gp_lpdf(g | S, v);
  target += w[9] * multi_gp_cholesky_lpdf(g | L, v);
}
