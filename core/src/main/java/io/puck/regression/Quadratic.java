package io.puck.regression;

/** A second-order expansion about {@code centre}; {@code curvature} is minus the Hessian. */
record Quadratic(double[] centre, double value, double[] slopes, double[][] curvature)
    implements LogLikelihood {
  @Override
  public double at(double[] values, double[] gradient) {
    return scaled(values, 1, gradient);
  }

  /** Returns the value, and adds {@code factor} times the gradient. */
  double scaled(double[] values, double factor, double[] gradient) {
    double change = 0;
    for (int i = 0; i < centre.length; i++) {
      double pull = 0;
      for (int j = 0; j < centre.length; j++) {
        pull += curvature[i][j] * (values[j] - centre[j]);
      }
      change += (slopes[i] - pull / 2) * (values[i] - centre[i]);
      gradient[i] += factor * (slopes[i] - pull);
    }
    return value + change;
  }
}
