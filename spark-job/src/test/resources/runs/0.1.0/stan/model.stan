data {
  int N;
  vector[N] y;
  array[N] int<lower=1, upper=3> g;
}
parameters {
  vector[3] mu;
  real<lower=0> sigma;
}
model {
  mu ~ normal(0, 20);
  sigma ~ exponential(1);
  y ~ normal(mu[g], sigma);
}
generated quantities {
  vector[N] log_lik;
  for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | mu[g[n]], sigma);
}
