// Weekly sales with a trend and a yearly pattern.
#include seasons_terms.stan
data {
  int N;
  vector[N] week;
  vector<lower=0>[N] sales;
}
#include seasons_parameters.stan
model {
  level ~ normal(5, 2);
  slopes ~ normal(0, 0.5);
  noise ~ exponential(5);
  sales ~ lognormal(level + terms(week) * slopes, noise);
}
