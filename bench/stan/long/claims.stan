// Overdispersed counts with an exposure, and centred intercepts for regions.
data {
  int<lower=1> N;
  int<lower=1> K;
  int<lower=1> J;
  matrix[N, K] X;
  array[N] int<lower=1, upper=J> region;
  vector<lower=0>[N] exposure;
  array[N] int<lower=0> y;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] a;
  vector[K] b;
  real<lower=0> phi;
}
model {
  mu ~ normal(0, 5);
  tau ~ exponential(1);
  a ~ normal(mu, tau);
  b ~ normal(0, 2.5);
  phi ~ gamma(2, 0.1);
  y ~ neg_binomial_2_log(log(exposure) + a[region] + X * b, phi);
}
