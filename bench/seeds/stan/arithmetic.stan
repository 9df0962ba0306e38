parameters { real x; vector[2] v; matrix[2,2] m; }
model { target += -x^2 + 3 %/% 2 * 7 % 4 - (x > 0 && !0 ? 1.5e0 : v' * v) / 2; }
