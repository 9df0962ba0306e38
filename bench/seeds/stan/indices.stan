parameters { real x; vector[2] v; matrix[2,2] m; }
model { array[2] int i = {2, 1}; matrix[2,2] a = m; a[i, 1] = v[:]; a[1][2:] .*= [x]; target += a[ , 1:2]; }
