// Correlated varying slopes, with the constants of each density dropped.
transformed data {
  int N = 40;
  int J = 5;
  array[N] int group;
  array[N] int n;
  vector[N] x = sin(linspaced_vector(N, 1, N));
  vector[N] y = exp(cos(7 * x));
  for (i in 1:N) {
    group[i] = 1 + i * i % J;
    n[i] = i % 4;
  }
}
parameters {
  vector[2] b;
  vector<lower=0>[2] tau;
  cholesky_factor_corr[2] L;
  matrix[2, J] z;
  real<lower=0> sigma;
}
transformed parameters {
  matrix[J, 2] r = (diag_pre_multiply(tau, L) * z)';
}
model {
  vector[N] eta = b[1] + r[group, 1] + (b[2] + r[:, 2][group]) .* x;
  b ~ multi_normal([0, 1]', [[2, 0.5], [0.5, 1]]);
  tau ~ gamma(2, 0.5);
  L ~ lkj_corr_cholesky(2);
  to_vector(z) ~ student_t(4, 0, 1);
  sigma ~ inv_gamma(3, 2);
  y ~ lognormal(eta, sigma);
  y ~ weibull(sigma, exp(eta));
  n ~ neg_binomial_2_log(eta, 3);
  n ~ binomial_logit(5, eta);
  inv_logit(x) ~ beta(sigma, 2);
}
