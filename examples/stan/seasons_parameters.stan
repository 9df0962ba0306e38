parameters {
  real level;
  vector[5] slopes;
  real<lower=0> noise;
}
