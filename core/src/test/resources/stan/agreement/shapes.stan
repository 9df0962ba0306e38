// Slices, conversions and constructors.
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
  vector[37] w;
  matrix[3, 4] A;
  vector[4] v;
  array[2, 3] real x;
}
model {
  target += w[1] * probe(head(v, 2));
  target += w[2] * probe(tail(v', 3));
  target += w[3] * probe(segment(x[1], 2, 2));
  target += w[4] * probe(reverse(v));
  target += w[5] * probe(col(A, 2));
  target += w[6] * probe(row(A, 3));
  target += w[7] * probe(block(A, 2, 2, 2, 3));
  target += w[8] * probe(sub_col(A, 2, 3, 2));
  target += w[9] * probe(sub_row(A, 2, 2, 3));
  target += w[10] * probe(diagonal(A));
  target += w[11] * probe(diag_matrix(v));
  target += w[12] * probe(add_diag(A, v[1:3]));
  target += w[13] * probe(symmetrize_from_lower_tri(A[:, 1:3]));
  target += w[14] * probe(append_col(A', v));
  target += w[15] * probe(append_row(A, v'));
  target += w[16] * probe(append_row(1, v));
  target += w[17] * probe(append_col(v', v[1]));
  target += w[18] * probe(append_array(x[1], x[2]));
  target += w[19] * probe(to_row_vector(A));
  target += w[20] * probe(to_array_1d(A));
  target += w[21] * probe(to_array_1d(x));
  target += w[22] * probe(to_array_2d(A)[2]);
  target += w[23] * probe(to_matrix(x));
  target += w[24] * probe(to_matrix(A, 2, 6));
  target += w[25] * probe(to_matrix(v, 2, 2, 0));
  target += w[26] * probe(to_matrix(A, 4, 3, 0));
  target += w[27] * probe(to_matrix({v', 2 * v'}));
  target += w[28] * probe(rep_matrix(v, 2));
  target += w[29] * probe(rep_matrix(v', 2));
  target += w[30] * probe(rep_array(v, 2, 3)[2, 1]);
  target += w[31] * probe(linspaced_array(4, -1, 2));
  target += w[32] * probe(linspaced_int_array(5, 1, 3));
  target += w[33] * probe(linspaced_int_array(3, 1, 8));
  target += w[34] * probe(linspaced_int_array(7, 1, 2));
  target += w[35] * probe(linspaced_vector(1, 3, 5));
  target += w[36] * probe(one_hot_vector(3, 2) + uniform_simplex(3));
  target += w[37] * probe(dims(x));
}
