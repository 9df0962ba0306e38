functions { real f(array[] real s, int a, int b, real x) { return sum(s) * x; } }
parameters { real x; vector[2] v; matrix[2,2] m; }
model { target += reduce_sum(f, {1.0, 2}, 1, x); }
