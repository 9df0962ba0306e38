// Densities on the whole line.
// Each term has its own weight, whose gradient is the term's value.
parameters {
  vector[13] w;
  vector<lower=0>[3] y;
  real mu;
  vector[3] m;
  real<lower=0> a;
  vector<lower=0>[3] b;
  real<lower=0, upper=1> p;
  vector<lower=0, upper=1>[3] q;
}
model {
  target += w[1] * normal_lpdf(y | mu, b);
  target += w[2] * std_normal_lpdf(m);
  target += w[3] * student_t_lpdf(y | a, m, b);
  target += w[4] * student_t_lpdf(mu | 300 * a, 1, 2);
  target += w[5] * cauchy_lpdf(y | m, a);
  target += w[6] * double_exponential_lpdf(y | m, a);
  target += w[7] * logistic_lpdf(y | mu, b);
  target += w[8] * gumbel_lpdf(y | m, b);
  target += w[9] * skew_normal_lpdf(y | m, a, mu);
  target += w[10] * exp_mod_normal_lpdf(y | m, a, b);
  target += w[11] * skew_double_exponential_lpdf(m | mu, a, p);
  target += w[12] * von_mises_lpdf(m | mu, b);
  target += w[13] * von_mises_lpdf(m | mu, 40 * a);
}
