// Matrix products.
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
  vector[28] w;
  matrix[3, 3] A;
  matrix[3, 2] B;
  vector[3] v;
  row_vector[3] r;
  matrix[18, 17] big;
}
model {
  target += w[1] * probe(A * B);
  target += w[2] * probe(A * v);
  target += w[3] * probe(r * B);
  target += w[4] * probe(v * r);
  target += w[5] * (r * v);
  target += w[6] * probe(B');
  target += w[7] * probe(big' * big);
  target += w[8] * probe(big * big[1]');
  target += w[9] * probe(crossprod(B));
  target += w[10] * probe(tcrossprod(B));
  target += w[11] * probe(multiply_lower_tri_self_transpose(B));
  target += w[12] * probe(quad_form(A, B));
  target += w[13] * quad_form(A, v);
  target += w[14] * probe(quad_form_sym(A + A', B));
  target += w[15] * probe(quad_form_diag(A, v));
  target += w[16] * trace_quad_form(A, B);
  target += w[17] * trace_gen_quad_form(B' * B + B[1:2], A, B);
  target += w[18] * probe(diag_pre_multiply(v, B));
  target += w[19] * probe(diag_post_multiply(A, r));
  target += w[20] * probe(columns_dot_product(B, A * B));
  target += w[21] * probe(rows_dot_product(B, A * B));
  target += w[22] * probe(columns_dot_self(B));
  target += w[23] * probe(rows_dot_self(B));
  target += w[24] * trace(A);
  target += w[25] * probe(matrix_power(A, 5));
  target += w[26] * probe(A .* A' ./ (3 + A) - 2 / (3 + A[1, 1]));
  target += w[27] * probe(csr_matrix_times_vector(2, 3, v, {1, 3, 2}, {1, 3, 4}, r'));
  target += w[28] * probe(csr_to_dense_matrix(2, 3, v, {1, 3, 2}, {1, 3, 4}));
}
