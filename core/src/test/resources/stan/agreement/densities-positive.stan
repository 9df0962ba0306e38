// Densities on the positive numbers and on intervals.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[16] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * exponential_lpdf(y | a);
  target += w[2] * gamma_lpdf(y | a, b);
  target += w[3] * chi_square_lpdf(y | a);
  target += w[4] * inv_gamma_lpdf(y | b, a);
  target += w[5] * inv_chi_square_lpdf(y | b);
  target += w[6] * scaled_inv_chi_square_lpdf(y | a, b);
  target += w[7] * lognormal_lpdf(y | m, a);
  target += w[8] * weibull_lpdf(y | a, b);
  target += w[9] * frechet_lpdf(y | a, b);
  target += w[10] * rayleigh_lpdf(y | a);
  target += w[11] * loglogistic_lpdf(y | a, b);
  target += w[12] * pareto_lpdf(y + a | a, b);
  target += w[13] * pareto_type_2_lpdf(y + mu | mu, a, b);
  target += w[14] * beta_lpdf(q | a, b);
  target += w[15] * beta_proportion_lpdf(q | p, b);
  target += w[16] * uniform_lpdf(q | -a, 1 + b);
}
