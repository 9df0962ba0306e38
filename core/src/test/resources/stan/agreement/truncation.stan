// Truncation of continuous, discrete, vectorised and the user's own distributions.
functions {
  real slope_lpdf(real y, real a) {
    return log(a) - a * y;
  }
  real slope_lcdf(real y, real a) {
    return log1m_exp(-a * y);
  }
  real slope_lccdf(real y, real a) {
    return -a * y;
  }
}
parameters {
  real mu;
  vector[3] m;
  real<lower=0> s;
  real<upper=0> low;
  vector<lower=0, upper=1>[3] y;
}
model {
  y[1] ~ logistic(mu, s) T[low, 2];
  y[2] ~ normal(mu, 1 + s) T[low, ];
  y ~ cauchy(mu, s) T[ , 1 + s];
  y ~ logistic(m, s) T[low, 1];
  s ~ student_t(3, m, 2) T[0, ];
  s ~ lognormal(mu, 1) T[0, ];
  y[3] ~ slope(s) T[0.001, 1];
  y[2] ~ slope(s) T[0.001, ];
  3 ~ poisson(s) T[1, 6];
  {2, 4} ~ poisson(2 * s) T[2, ];
  1 ~ neg_binomial_2(s, 3) T[ , 4];
}
