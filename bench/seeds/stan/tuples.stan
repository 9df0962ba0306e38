functions { tuple(real, vector) f(tuple(real, int) t) { return (t.1, rep_vector(t.1, t.2)); } }
parameters { array[2] tuple(real<lower=0>, vector[2]) p; }
model { real a; vector[2] v; (a, v) = f((p[1].1, 2)); target += -a * dot_product(v, p[2].2); }
