// Every type whose name is a constraint.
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
parameters {
  array[2] simplex[4] s;
  simplex[1] one;
  unit_vector[3] u;
  array[2] ordered[3] o;
  positive_ordered[3] p;
  array[2] cholesky_factor_corr[4] L;
  cholesky_factor_cov[4, 2] F;
  corr_matrix[4] R;
  array[2] cov_matrix[3] S;
}
model {
  target += probe(s[1]) - probe(s[2]) + probe(one) + probe(u) + probe(o[2]) + probe(p);
  target += probe(L[1]) + 2 * probe(L[2]) + probe(F) + probe(R) + probe(S[1] * S[2]);
}
