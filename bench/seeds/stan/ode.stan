functions { vector f(real t, vector y, real k) { return -k * y; } }
parameters { real x; vector[2] v; matrix[2,2] m; }
model { target += ode_rk45(f, v, 0, {1.0}, x)[1]; }
