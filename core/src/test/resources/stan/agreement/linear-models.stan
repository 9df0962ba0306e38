// Generalised linear models, over more than one block of rows.
// Each term has its own weight, whose gradient is the term's value.
transformed data {
  int N = 300;
  matrix[N, 5] X = to_matrix(sin(square(linspaced_vector(5 * N, 1, 40))), N, 5);
  array[N] int k;
  array[N] int n;
  array[N] int c;
  for (i in 1:N) {
    k[i] = i % 3 == 0;
    n[i] = i * i % 83;
    c[i] = 1 + i * i % 3;
  }
}
parameters {
  vector[10] w;
  real a;
  vector[5] b;
  real<lower=0> s;
  ordered[2] cuts;
  vector[3] as;
  matrix[5, 3] bs;
}
model {
  target += w[1] * bernoulli_logit_glm_lpmf(k | X, a, b);
  target += w[2] * bernoulli_logit_glm_lpmf(1 | X * s, a * X[:, 1], b);
  target += w[3] * bernoulli_logit_glm_lpmf(k | X[1], a, b);
  target += w[4] * binomial_logit_glm_lpmf(n | rep_array(90, N), X, a, b);
  target += w[5] * poisson_log_glm_lpmf(n | X, a, b);
  target += w[6] * neg_binomial_2_log_glm_lpmf(n | X, a, b, s);
  target += w[7] * normal_id_glm_lpdf(s * X[:, 2] | X, a, b, s);
  target += w[8] * normal_id_glm_lpdf(X[:, 2] | X, a, b, exp(a * X[:, 3]));
  target += w[9] * ordered_logistic_glm_lpmf(c | X, b, cuts);
  target += w[10] * categorical_logit_glm_lpmf(c | X, as, bs);
}
