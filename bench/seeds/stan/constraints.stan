data { int N; array[N] int<lower=0, upper=1> y; real z[N]; }
parameters { real<offset=1, multiplier=2> a; simplex[N] p; cholesky_factor_corr[2] L; }
