// Eight schools, not centred.
data {
  int<lower=0> J;
  vector[J] estimate;
  vector<lower=0>[J] error;
}
parameters {
  real mu;
  real<lower=0> tau;
  vector[J] z;
}
model {
  mu ~ normal(0, 5);
  tau ~ cauchy(0, 5);
  z ~ std_normal();
  estimate ~ normal(mu + tau * z, error);
}
generated quantities {
  int neck = tau < 0.5;
}
