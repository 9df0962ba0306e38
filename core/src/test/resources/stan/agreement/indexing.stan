// Multiple and range indices, on both sides of assignments.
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
  array[3] int k = {3, 1, 3};
}
parameters {
  array[2, 3] matrix[3, 4] x;
}
model {
  array[2, 3] matrix[3, 4] y = x;
  vector[3] v = x[1, 2][:, 4];
  target += probe(x[2, 3, k, 2:]) + probe(x[1, k, 2, 3]) + probe(x[:, 2][2][k][:2]) + probe(x[2, 2, 3:2]' * x[2, 2, 3:2]);
  y[1, 1] = y[2, 2] .* y[1, 1];
  y[2, k, 1] = y[1, :, 2];
  y[2, 1, :, 2] *= v[1];
  y[1, 3, k, {4, 2}] += x[1, 1, :, 1:2];
  y[1][2][3][4] = v[2];
  v[{2, 3, 1}] = v;
  v[2:] = v[:2] ./ (2 + v[2:]);
  for (group in y) {
    for (each in group) {
      target += probe(sin(each)) * probe(v[k]);
    }
  }
}
