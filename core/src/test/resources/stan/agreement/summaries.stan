// Reductions and sorting.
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
  array[4] int n = {3, 1, 4, 2};
}
parameters {
  vector[23] w;
  matrix[3, 4] A;
  vector[4] v;
  array[4] real x;
}
model {
  target += w[1] * (sum(A) + sum(n));
  target += w[2] * (prod(v) + prod(n));
  target += w[3] * (min(A) + min(n));
  target += w[4] * (max(x) + max(n));
  target += w[5] * mean(A);
  target += w[6] * variance(x);
  target += w[7] * sd(v);
  target += w[8] * dot_self(v);
  target += w[9] * dot_product(x, x[n]);
  target += w[10] * norm1(v);
  target += w[11] * norm2(x);
  target += w[12] * distance(v, A[1]);
  target += w[13] * squared_distance(v, v[n]);
  target += w[14] * quantile(to_vector(n), 0.3);
  target += w[15] * (rank(v, 2) + size(A) + num_elements(x));
  target += w[16] * probe(cumulative_sum(v));
  target += w[17] * probe(cumulative_sum(n));
  target += w[18] * probe(softmax(v));
  target += w[19] * probe(log_softmax(v));
  target += w[20] * probe(sort_asc(v));
  target += w[21] * probe(sort_desc(x));
  target += w[22] * probe(sort_indices_asc(x));
  target += w[23] * probe(sort_indices_desc(v));
}
