transformed data { int n = 2, k; }
parameters { real x; }
transformed parameters { real<lower=0> s = exp(x); }
generated quantities { array[n] real r = normal_rng({x, 0}, s); }
