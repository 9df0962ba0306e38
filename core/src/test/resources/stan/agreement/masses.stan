// Distributions of counts.
// Each term has its own weight, whose gradient is the term's value.
transformed data {
  array[3] int n = {0, 3, 40};
  array[3] int N = {2, 3, 55};
  array[3] int k = {1, 0, 1};
}
parameters {
  vector[13] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * bernoulli_lpmf(k | q);
  target += w[2] * bernoulli_logit_lpmf(k | m);
  target += w[3] * binomial_lpmf(n | N, q);
  target += w[4] * binomial_logit_lpmf(n | N, m);
  target += w[5] * beta_binomial_lpmf(n | N, a, b);
  target += w[6] * poisson_lpmf(n | b);
  target += w[7] * poisson_log_lpmf(n | m);
  target += w[8] * neg_binomial_lpmf(n | a, b);
  target += w[9] * neg_binomial_2_lpmf(n | b, a);
  target += w[10] * neg_binomial_2_lpmf(n | b, 1000 * a);
  target += w[11] * neg_binomial_2_log_lpmf(n | m, b);
  target += w[12] * hypergeometric_lpmf(2 | 5, 6, 7);
  target += w[13] * discrete_range_lpmf(n | 0, 50);
}
