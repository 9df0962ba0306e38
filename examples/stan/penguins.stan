// Body mass by flipper length, with an intercept for each species. The data are a table's columns.
data {
  int<lower=1> N;
  int<lower=1> S;
  array[N] int<lower=1, upper=S> species;
  vector[N] flipper_length_mm;
  vector[N] body_mass_g;
}
parameters {
  vector[S] typical;
  real slope;
  real<lower=0> sigma;
}
model {
  typical ~ normal(4000, 2000);
  slope ~ normal(0, 200);
  sigma ~ exponential(0.002);
  body_mass_g ~ normal(typical[species] + slope * (flipper_length_mm - mean(flipper_length_mm)), sigma);
}
