// The effects of coaching in eight schools (Rubin, 1981), partially pooled.
data {
  int<lower=1> J;
  vector[J] estimate;
  vector<lower=0>[J] error;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector<offset=mu, multiplier=tau>[J] effect;
}
model {
  mu ~ normal(0, 5);
  tau ~ normal(0, 5);
  effect ~ normal(mu, tau);
  estimate ~ normal(effect, error);
}
generated quantities {
  real new_school = normal_rng(mu, tau);
}
