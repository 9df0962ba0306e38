// Weibull lifetimes, some of them censored.
data {
  int<lower=1> N;
  int<lower=1> K;
  matrix[N, K] X;
  vector<lower=0>[N] time;
  array[N] int<lower=0, upper=1> censored;
}
parameters {
  real a;
  vector[K] b;
  real<lower=0> shape;
}
model {
  vector[N] scale = exp(a + X * b);
  a ~ normal(0, 5);
  b ~ normal(0, 2.5);
  shape ~ gamma(2, 1);
  for (n in 1:N) {
    if (censored[n]) {
      target += weibull_lccdf(time[n] | shape, scale[n]);
    } else {
      target += weibull_lpdf(time[n] | shape, scale[n]);
    }
  }
}
