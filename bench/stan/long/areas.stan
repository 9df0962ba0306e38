// Counts on a map, with an intrinsic autoregression over neighbours.
data {
  int<lower=1> N;
  int<lower=1> E;
  array[E] int<lower=1, upper=N> one;
  array[E] int<lower=1, upper=N> other;
  vector<lower=0>[N] expected;
  array[N] int<lower=0> y;
}
parameters {
  real a;
  real<lower=0> sigma;
  vector[N] phi;
}
model {
  a ~ normal(0, 2);
  sigma ~ normal(0, 1);
  target += -0.5 * dot_self(phi[one] - phi[other]);
  sum(phi) ~ normal(0, 0.001 * N);
  y ~ poisson_log(log(expected) + a + sigma * phi);
}
