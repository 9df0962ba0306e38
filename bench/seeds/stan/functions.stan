functions { real f(real x); real f(real x) { if (x < 1) return x; return f(x - 1); } void g_lp(vector v) { v ~ std_normal(); return; } }
parameters { real x; vector[2] v; matrix[2,2] m; }
model { g_lp(v); target += f(x); }
