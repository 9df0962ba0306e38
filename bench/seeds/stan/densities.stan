functions { real d_lpdf(real y, data real a) { return normal_lupdf(y | a, 1); } }
parameters { real x; vector[2] v; matrix[2,2] m; }
model { x ~ d(1); v ~ normal(x, 1) T[0, 2]; {1, 2} ~ poisson(3); }
