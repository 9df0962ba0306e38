// One group's logistic regression, in the array syntax that Stan 2.21 reads too.
data {
  int N;
  matrix[N, 3] x;
  int y[N];
}
parameters {
  real a;
  vector[3] b;
}
model {
  a ~ normal(0, 5);
  b ~ normal(0, 2.5);
  y ~ bernoulli_logit_glm(x, a, b);
}
