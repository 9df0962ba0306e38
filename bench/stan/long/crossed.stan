// Ratings, with crossed effects of raters and products added in a loop.
data {
  int<lower=1> N;
  int<lower=1> K;
  int<lower=1> I;
  int<lower=1> J;
  matrix[N, K] X;
  array[N] int<lower=1, upper=I> rater;
  array[N] int<lower=1, upper=J> product;
  vector[N] y;
}
parameters {
  real a;
  vector[K] b;
  real<lower=0> sigma;
  vector<lower=0>[2] tau;
  vector[I] z_rater;
  vector[J] z_product;
}
model {
  vector[I] u = tau[1] * z_rater;
  vector[J] v = tau[2] * z_product;
  vector[N] mu = a + X * b;
  for (n in 1:N) {
    mu[n] += u[rater[n]] + v[product[n]];
  }
  a ~ normal(0, 5);
  b ~ normal(0, 2.5);
  sigma ~ exponential(1);
  tau ~ exponential(1);
  z_rater ~ std_normal();
  z_product ~ std_normal();
  y ~ normal(mu, sigma);
}
