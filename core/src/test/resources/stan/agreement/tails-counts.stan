// Distribution functions of counts.
// Each term has its own weight, whose gradient is the term's value.
transformed data {
  array[3] int n = {0, 2, 5};
  array[3] int N = {2, 3, 9};
}
parameters {
  vector[14] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * bernoulli_lcdf(0 | q);
  target += w[2] * bernoulli_lccdf(0 | q);
  target += w[3] * binomial_lcdf(n | N, q);
  target += w[4] * binomial_lccdf(n | N, q);
  target += w[5] * poisson_lcdf(n | b);
  target += w[6] * poisson_lccdf(n | b);
  target += w[7] * neg_binomial_lcdf(n | 2.5, b);
  target += w[8] * neg_binomial_lccdf(n | 2.5, b);
  target += w[9] * neg_binomial_2_lcdf(n | b, 1.5);
  target += w[10] * neg_binomial_2_lccdf(n | b, 1.5);
  target += w[11] * discrete_range_lcdf(n | -1, 9);
  target += w[12] * discrete_range_lccdf(n | -1, 9);
  target += w[13] * beta_binomial_lcdf(n | N, 1.5, 2.5);
  target += w[14] * beta_binomial_lccdf(n | N, 1.5, 2.5);
}
