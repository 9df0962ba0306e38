// Forecasts from a fit of seasons.stan.
#include seasons_terms.stan
data {
  int N;
  vector[N] week;
}
#include seasons_parameters.stan
generated quantities {
  array[N] real sales = lognormal_rng(level + terms(week) * slopes, noise);
  real total = sum(sales);
}
