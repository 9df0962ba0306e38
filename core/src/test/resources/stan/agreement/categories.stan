// Categories, mixtures and hidden states.
// Each term has its own weight, whose gradient is the term's value.
transformed data {
  array[4] int k = {1, 3, 2, 3};
  array[3] int n = {2, 0, 5};
}
parameters {
  vector[18] w;
  simplex[3] theta;
  array[3] simplex[3] moves;
  vector[3] beta;
  vector[4] eta;
  ordered[2] c;
  array[4] ordered[2] cs;
  matrix[3, 5] omega;
}
model {
  target += w[1] * categorical_lpmf(2 | theta);
  target += w[2] * categorical_lpmf(k | theta);
  target += w[3] * categorical_logit_lpmf(3 | beta);
  target += w[4] * categorical_logit_lpmf(k | beta);
  target += w[5] * multinomial_lpmf(n | theta);
  target += w[6] * multinomial_logit_lpmf(n | beta);
  target += w[7] * dirichlet_multinomial_lpmf(n | exp(beta));
  target += w[8] * dirichlet_lpdf(theta | exp(beta));
  target += w[9] * dirichlet_lpdf(moves | exp(beta));
  target += w[10] * dirichlet_lpdf(moves | {exp(beta), theta, 3 * theta});
  target += w[11] * ordered_logistic_lpmf(2 | eta[1], c);
  target += w[12] * ordered_logistic_lpmf(k | eta, c);
  target += w[13] * ordered_logistic_lpmf(k | eta, cs);
  target += w[14] * ordered_probit_lpmf(k | [0.3, -1, 2, 0.1]', [-0.5, 0.7]');
  target += w[15] * log_mix(theta, beta);
  target += w[16] * log_mix(theta, moves);
  target += w[17] * log_sum_exp(omega);
  target += w[18] * hmm_marginal(omega, [moves[1]', moves[2]', moves[3]'], theta);
}
