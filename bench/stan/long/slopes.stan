// Counts, with correlated intercepts and slopes for each group.
data {
  int<lower=1> N;
  int<lower=1> J;
  array[N] int<lower=1, upper=J> g;
  vector[N] x;
  array[N] int<lower=0> y;
}
parameters {
  vector[2] beta;
  vector<lower=0>[2] tau;
  cholesky_factor_corr[2] L;
  matrix[2, J] z;
}
model {
  matrix[J, 2] r = (diag_pre_multiply(tau, L) * z)';
  beta ~ normal(0, 2);
  tau ~ exponential(1);
  L ~ lkj_corr_cholesky(2);
  to_vector(z) ~ std_normal();
  y ~ poisson_log(beta[1] + beta[2] * x + r[g, 1] + r[g, 2] .* x);
}
