// Factorisations and solutions.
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
parameters {
  vector[23] w;
  matrix[3, 3] E;
  matrix[3, 2] B;
  vector[3] v;
  cov_matrix[3] S;
  matrix[20, 2] F;
}
model {
  matrix[3, 3] A = E + 3 * [[0, 1, 0], [1, 0, 0], [0, 0, 1]];
  matrix[3, 3] L = cholesky_decompose(S);
  target += w[1] * probe(A \ B);
  target += w[2] * probe(A \ v);
  target += w[3] * probe(v' / A);
  target += w[4] * probe(B' / A);
  target += w[5] * probe(inverse(A));
  target += w[6] * determinant(A);
  target += w[7] * log_determinant(A);
  target += w[8] * log_determinant_spd(S);
  target += w[9] * probe(L);
  target += w[10] * probe(cholesky_decompose(add_diag(tcrossprod(F), 1)));
  target += w[11] * probe(mdivide_left_tri_low(L, B));
  target += w[12] * probe(mdivide_right_tri_low(v', L));
  target += w[13] * probe(mdivide_left_spd(S, v));
  target += w[14] * probe(mdivide_right_spd(B', S));
  target += w[15] * probe(inverse_spd(S));
  target += w[16] * probe(chol2inv(L));
  target += w[17] * probe(eigenvalues_sym(S));
  target += w[18] * probe(square(eigenvectors_sym(S)));
  target += w[19] * probe(qr_thin_Q(B));
  target += w[20] * probe(qr_thin_R(B));
  target += w[21] * probe(qr_R(B));
  target += w[22] * probe(matrix_exp(2 * E));
  target += w[23] * probe(matrix_exp(0.01 * E));
}
