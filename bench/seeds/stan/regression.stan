data { int N; matrix[N,2] X; vector[N] y; array[N] int g; }
parameters { real x; vector[2] v; matrix[2,2] m; }
model { y ~ normal(x + X * v + v[g] .* y, exp(x)); }
