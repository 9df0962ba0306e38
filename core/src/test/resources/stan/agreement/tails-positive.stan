// Distribution functions on the positive numbers.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[29] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * exponential_lcdf(y | a);
  target += w[2] * exponential_lccdf(y | a);
  target += w[3] * gamma_lcdf(y | 2.5, b);
  target += w[4] * gamma_lccdf(y | 2.5, b);
  target += w[5] * chi_square_lcdf(y | 3);
  target += w[6] * chi_square_lccdf(y | 3);
  target += w[7] * inv_gamma_lcdf(y | 1.5, a);
  target += w[8] * inv_gamma_lccdf(y | 1.5, a);
  target += w[9] * inv_chi_square_lcdf(y | 2.5);
  target += w[10] * inv_chi_square_lccdf(y | 2.5);
  target += w[11] * scaled_inv_chi_square_lcdf(y | 3, b);
  target += w[12] * scaled_inv_chi_square_lccdf(y | 3, b);
  target += w[13] * lognormal_lcdf(y | m, 1 + a);
  target += w[14] * lognormal_lccdf(y | m, 1 + a);
  target += w[15] * weibull_lcdf(y | a, b);
  target += w[16] * weibull_lccdf(y | a, b);
  target += w[17] * frechet_lcdf(y | a, b);
  target += w[18] * frechet_lccdf(y | a, b);
  target += w[19] * rayleigh_lcdf(y | 1 + a);
  target += w[20] * rayleigh_lccdf(y | 1 + a);
  target += w[21] * pareto_lcdf(y + a | a, b);
  target += w[22] * pareto_lccdf(y + a | a, b);
  target += w[23] * pareto_type_2_lcdf(y | 0, a, b);
  target += w[24] * pareto_type_2_lccdf(y | 0, a, b);
  target += w[25] * beta_lcdf(q | 2, 0.7);
  target += w[26] * beta_lccdf(q | 2, 0.7);
  target += w[27] * uniform_lcdf(q | -a, 1 + b);
  target += w[28] * uniform_lccdf(q | -a, 1 + b);
  target += w[29] * loglogistic_cdf(y[1] | a, b[1]);
}
