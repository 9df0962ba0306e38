// Bounds, offsets and multipliers, some of which depend on other parameters.
transformed data {
  vector[3] low = [-1, negative_infinity(), 2]';
  vector[3] high = [1, 0, positive_infinity()]';
}
parameters {
  real<lower=0> a;
  real<upper=a> b;
  real<lower=b, upper=a> c;
  vector<lower=low, upper=high>[3] v;
  row_vector<lower=v'>[3] r;
  matrix<offset=b, multiplier=a>[2, 3] M;
  array[2] vector<multiplier={exp(v), exp(-v)}>[3] m;
  array[2, 2] real<lower=-a, upper=a> x;
}
model {
  target += sin(a + 2 * b + 3 * c) + r * cos(v) + sum(M * sin(v)) + dot_product(m[1], v) - dot_self(m[2]);
  target += M[2, 1] * x[1, 2] + x[2, 1] ^ 2;
}
