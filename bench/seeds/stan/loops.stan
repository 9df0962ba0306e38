parameters { real x; vector[2] v; matrix[2,2] m; }
model { for (i in 1:2) { if (i == 1) continue; else break; } for (e in v) target += e; while (1) { break; } }
