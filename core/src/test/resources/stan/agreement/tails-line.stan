// Distribution functions on the whole line.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[19] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * student_t_lcdf(y | 3.5, m, a);
  target += w[2] * student_t_lccdf(y | 3.5, m, a);
  target += w[3] * cauchy_lcdf(y | m, a);
  target += w[4] * cauchy_lccdf(y | m, a);
  target += w[5] * double_exponential_lcdf(m | mu, b);
  target += w[6] * double_exponential_lccdf(m | mu, b);
  target += w[7] * logistic_lcdf(y | mu, b);
  target += w[8] * logistic_lccdf(y | mu, b);
  target += w[9] * gumbel_lcdf(m | mu, 1 + a);
  target += w[10] * gumbel_lccdf(m | mu, 1 + a);
  target += w[11] * skew_normal_lcdf(m | mu, 1 + a, p);
  target += w[12] * skew_normal_lccdf(m | mu, 1 + a, p);
  target += w[13] * exp_mod_normal_lcdf(y | m, 1 + p, p);
  target += w[14] * exp_mod_normal_lccdf(y | m, 1 + p, p);
  target += w[15] * skew_double_exponential_lcdf(m | mu, a, p);
  target += w[16] * skew_double_exponential_lccdf(m | mu, a, p);
  target += w[17] * normal_lccdf(m | mu, 1 + a);
  target += w[18] * normal_cdf(y | mu, b);
  target += w[19] * logistic_cdf(y | mu, b);
}
