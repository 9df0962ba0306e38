functions {
  vector f(vector y, real k) { return y - k; }
  real g(real x, real xc, array[] real t, array[] real r, array[] int i) { return x * t[1]; }
  vector h(vector a, vector b, array[] real r, array[] int i) { return a + b; }
}
parameters { real x; vector[2] v; }
model {
  profile("p") { target += solve_newton(f, [1]', x)[1] + integrate_1d(g, 0, 1, {x}, {1.0}, {1}); }
  target += map_rect(h, v, {v}, {{1.0}}, {{1}});
}
