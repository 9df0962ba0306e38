// Calls stanli's gradient many times, so that Python's cost of a call is not charged to it.
typedef int (*gradient_function)(void *model, const double *point, double *value, double *gradient);

int repeat(gradient_function f, void *model, const double *points, int count, int dimension,
           int rounds, double *gradient) {
  double value;
  int failed = 0;
  for (int i = 0; i < rounds * count; i++) {
    failed |= f(model, points + (long)(i % count) * dimension, &value, gradient);
  }
  return failed;
}
