parameters { real x; vector[2] v; matrix[2,2] m; }
model { profile("p") { print("x = ", x, v, target()); } if (x > 9) reject("no", m); /* c */ if (0) fatal_error(1); } // end
