// Recursion, overloading, and functions that add to the log density.
functions {
  real power(real x, int n) {
    return n == 0 ? 1 : x * power(x, n - 1);
  }
  vector power(vector x, int n) {
    if (n == 1) return x;
    return x .* power(x, n - 1);
  }
  array[] vector pair(vector x, data real scale) {
    return {x * scale, rep_vector(scale, rows(x))};
  }
  real peaked_lpdf(vector y, real mu, real s) {
    return normal_lupdf(y | mu, s) + double_exponential_lpdf(y | mu, s);
  }
  real counted_lpmf(int n, real rate) {
    return poisson_lupmf(n | rate) - rate ^ 2;
  }
  real scaled_lp(real raw, real s) {
    raw ~ std_normal();
    target += -s;
    return raw * s;
  }
  void shrink_lp(vector x) {
    x ~ cauchy(0, 2);
  }
  real part_lpmf(array[] int n, int start, int end, vector rate) {
    return poisson_log_lupmf(n | rate[start:end]);
  }
}
parameters {
  vector[3] x;
  real raw;
  real<lower=0> s;
}
transformed parameters {
  real mu = scaled_lp(raw, s);
}
model {
  shrink_lp(power(x, 3));
  pair(x, 2)[1] ~ peaked(mu, s);
  4 ~ counted(s);
  target += raw * counted_lpmf(3 | s) + power(mu, 3) + power(2, 2);
  target += reduce_sum(part_lupmf, {1, 0, 4}, 1, x);
  target += raw * reduce_sum_static(part_lpmf, {2, 2, 5}, 2, x);
}
