// Gaussian process covariances.
// Each term has its own weight, whose gradient is the term's value.
functions {
  // A sum in which the place of each element matters.
  real probe(matrix x) {
    return dot_product(to_vector(x), sin(linspaced_vector(num_elements(x), 1, num_elements(x)))) + rows(x);
  }
  real probe(vector x) {
    return probe(to_matrix(x));
  }
  real probe(row_vector x) {
    return probe(to_matrix(x));
  }
  real probe(array[] real x) {
    return probe(to_vector(x));
  }
}
transformed data {
  array[4] real t = {0.1, 0.5, 1.7, 2};
  array[3] vector[2] z = {[0, 1]', [0.4, -1]', [2, 0.3]'};
}
parameters {
  vector[14] w;
  array[2] real u;
  array[2] vector[2] y;
  real<lower=0> s;
  real<lower=0> l;
  array[2] real<lower=0> ls;
}
model {
  target += w[1] * probe(gp_exp_quad_cov(t, s, l));
  target += w[2] * probe(gp_exp_quad_cov(t, u, s, l));
  target += w[3] * probe(gp_exp_quad_cov(y, s, l));
  target += w[4] * probe(gp_exp_quad_cov(z, y, s, ls));
  target += w[5] * probe(gp_exponential_cov(t, s, l));
  target += w[6] * probe(gp_exponential_cov(z, y, s, ls));
  target += w[7] * probe(gp_matern32_cov(z, s, l));
  target += w[8] * probe(gp_matern32_cov(z, y, s, ls));
  target += w[9] * probe(gp_matern52_cov(t, u, s, l));
  target += w[10] * probe(gp_matern52_cov(z, y, s, ls));
  target += w[11] * probe(gp_periodic_cov(t, s, l, ls[1]));
  target += w[12] * probe(gp_periodic_cov(z, y, s, l, ls[2]));
  target += w[13] * probe(gp_dot_prod_cov(z, y, s));
  target += w[14] * probe(gp_dot_prod_cov(u, s));
}
