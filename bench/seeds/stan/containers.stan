parameters { real x; vector[2] v; matrix[2,2] m; }
model { target += 1sum(x * v1 + v); print([x2, 1], m1'1[:]); }
