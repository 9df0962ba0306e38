package io.puck.regression;

import io.puck.math.Dense;
import java.io.Serializable;
import java.util.Arrays;

/** A second-order expansion about {@code centre}; {@code curvature} is minus the Hessian. */
record Quadratic(double[] centre, double value, double[] slopes, double[][] curvature)
    implements LogLikelihood, Serializable {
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

  /** All but the centre. Expansions about one centre add in this form. */
  double[] flatten() {
    return Dense.flatten(new double[][] {{value}, slopes, Dense.flatten(curvature)});
  }

  static Quadratic unflatten(double[] centre, double[] flat) {
    int end = 1 + centre.length;
    return new Quadratic(
        centre,
        flat[0],
        Arrays.copyOfRange(flat, 1, end),
        Dense.square(Arrays.copyOfRange(flat, end, flat.length)));
  }
}
