package io.puck.math;

import java.util.Arrays;
import java.util.Optional;

/** A positive definite matrix H, held as the upper triangular A for which A A' is its inverse. */
public record Cholesky(double[][] inverseFactor) {
  /** Empty if the matrix is not finite and positive definite. */
  public static Optional<Cholesky> of(double[][] symmetric) {
    return Arrays.stream(symmetric).allMatch(Vectors::isFinite)
        ? Dense.cholesky(symmetric).map(Cholesky::invert)
        : Optional.empty();
  }

  /** Factors the matrix with each diagonal element's size, times {@code ridge}, added to it. */
  public static Optional<Cholesky> of(double[][] symmetric, double ridge) {
    double[][] damped = Arrays.stream(symmetric).map(double[]::clone).toArray(double[][]::new);
    for (int i = 0; i < damped.length; i++) {
      damped[i][i] += ridge * (damped[i][i] == 0 ? 1 : Math.abs(damped[i][i]));
    }
    return of(damped);
  }

  /** The x for which H x = b. */
  public double[] solve(double[] b) {
    double[] whitened = new double[b.length];
    for (int i = 0; i < b.length; i++) {
      Vectors.addScaled(whitened, b[i], inverseFactor[i]);
    }
    return Dense.multiply(inverseFactor, whitened);
  }

  /** Row j of A is column j of the inverse of L, by forward substitution. */
  private static Cholesky invert(double[][] lower) {
    double[][] rows = new double[lower.length][lower.length];
    for (int j = 0; j < lower.length; j++) {
      for (int i = j; i < lower.length; i++) {
        double sum = i == j ? 1 : 0;
        for (int k = j; k < i; k++) {
          sum -= lower[i][k] * rows[j][k];
        }
        rows[j][i] = sum / lower[i][i];
      }
    }
    return new Cholesky(rows);
  }
}
