// A regression with Student's t errors, a row at a time.
data {
  int<lower=1> N;
  int<lower=1> K;
  matrix[N, K] X;
  vector[N] y;
}
parameters {
  real a;
  vector[K] b;
  real<lower=0> sigma;
  real<lower=1> nu;
}
model {
  a ~ normal(0, 5);
  b ~ normal(0, 2.5);
  sigma ~ exponential(1);
  nu ~ gamma(2, 0.1);
  for (n in 1:N) {
    y[n] ~ student_t(nu, a + X[n] * b, sigma);
  }
}
