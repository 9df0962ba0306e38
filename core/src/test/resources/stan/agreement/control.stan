// Loops, branches, and variables that are set many times.
parameters {
  vector[5] x;
  matrix[2, 3] A;
}
transformed parameters {
  real total = 0;
  vector[5] path;
  path[1] = x[1];
  for (t in 2:5) {
    path[t] = tanh(path[t - 1]) * x[t];
    total += dot_self(path[:t]);
  }
}
model {
  real level = 0;
  real weight = 1;
  int n = 0;
  int last = 3;
  while (1) {
    n += 1;
    if (n > 5) break;
    else if (x[n] < 0 && n != 3) continue;
    weight *= x[n] > 0.5 || n == 1 ? x[n] : 2;
  }
  for (each in A) {
    weight = weight / 2 + each;
  }
  for (i in 1:last) {
    last = 2;
    weight += i;
  }
  // A branch sets this, so the term below is no constant.
  if (x[1] > 0) level = 1.5;
  0.2 ~ normal(level, 1);
  target += sin(weight) + total;
  target += x[2] > 0 ? path : rep_vector(1, 5);
  target += -A;
}
