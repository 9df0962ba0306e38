// Two modes of equal mass, far apart: the target of Figure 9 in Neal's chapter.
parameters {
  vector[2] q;
}
model {
  target += log_mix(0.5, normal_lpdf(q | 0, 1), normal_lpdf(q | 10, sqrt(2)));
}
generated quantities {
  int second = q[1] + q[2] > 8;
}
