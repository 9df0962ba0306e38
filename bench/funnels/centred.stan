// Eight schools, centred: each effect's scale is tau, so the posterior is a funnel.
data {
  int<lower=0> J;
  vector[J] estimate;
  vector<lower=0>[J] error;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] theta;
}
model {
  mu ~ normal(0, 5);
  tau ~ cauchy(0, 5);
  theta ~ normal(mu, tau);
  estimate ~ normal(theta, error);
}
generated quantities {
  int neck = tau < 0.5;
}
