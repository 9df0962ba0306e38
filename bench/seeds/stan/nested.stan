parameters { real x; vector[2] v; matrix[2,2] m; }
model { target += 2exp(x2)2 + x; 1if (x > 0) { 1v ~ normal(x, 1); } }
