package io.puck.regression.effects;

import io.puck.math.Vectors;
import io.puck.regression.unknowns.TermLayout;

/** A term with several coefficients. Every matrix is small and square, and is kept by rows. */
final class VectorEffects extends Effects {
  private final int q;

  // For each level: I L, R, R^-1 L' h and v.
  private final double[] informed;
  private final double[] roots;
  private final double[] means;
  private final double[] standard;

  private final double[] x;
  private final double[] y;
  private final double[] slopes;

  VectorEffects(TermLayout layout, Evidence evidence) {
    super(layout, evidence);
    this.q = layout.width();
    this.informed = new double[layout.size() * q];
    this.roots = new double[layout.size() * q];
    this.means = new double[layout.size()];
    this.standard = new double[layout.size()];
    this.x = new double[q];
    this.y = new double[q];
    this.slopes = new double[q * q];
  }

  @Override
  public double expand(double[] z, int from, double[] effects, int to) {
    double logDensity = 0;
    for (int at = 0; at < layout.size(); at += q) {
      logDensity -= Math.log(factorise(at * q));
      transposedTimes(pull, at, x);
      Vectors.scale(x, strength);
      forwardSolve(roots, at * q, x);
      for (int i = 0; i < q; i++) {
        means[at + i] = x[i];
        x[i] += z[from + at + i];
      }
      backSolve(roots, at * q, x);
      System.arraycopy(x, 0, standard, at, q);
      times(x, 1, effects, to + at);
      logDensity -= 0.5 * Vectors.dot(x, x);
    }
    return logDensity;
  }

  /** Finds a level's R, and returns its determinant. */
  private double factorise(int start) {
    double[] information = evidence.information();
    for (int i = 0; i < q; i++) {
      for (int j = 0; j < q; j++) {
        double sum = 0;
        for (int k = j; k < q; k++) {
          sum += information[start + i * q + k] * factor[k * q + j];
        }
        informed[start + i * q + j] = sum;
      }
    }
    double determinant = 1;
    for (int i = 0; i < q; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = i == j ? 1 : 0;
        for (int k = i; k < q; k++) {
          sum += strength * factor[k * q + i] * informed[start + k * q + j];
        }
        for (int k = 0; k < j; k++) {
          sum -= roots[start + i * q + k] * roots[start + j * q + k];
        }
        roots[start + i * q + j] = i == j ? Math.sqrt(sum) : sum / roots[start + j * q + j];
      }
      determinant *= roots[start + i * q + i];
    }
    return determinant;
  }

  @Override
  public void reverse(double[] effectSlopes, int from, double[] zSlopes, int to) {
    for (int at = 0; at < layout.size(); at += q) {
      transposedTimes(effectSlopes, from + at, x);
      for (int i = 0; i < q; i++) {
        x[i] -= standard[at + i];
      }
      forwardSolve(roots, at * q, x);
      Vectors.copy(x, y);
      backSolve(roots, at * q, y);
      for (int i = 0; i < q; i++) {
        zSlopes[to + at + i] += x[i];
        for (int j = 0; j <= i; j++) {
          factorSlopes[i * q + j] +=
              effectSlopes[from + at + i] * standard[at + j] + strength * pull[at + i] * y[j];
          strengthSlope += pull[at + i] * factor[i * q + j] * y[j];
          slopes[i * q + j] = -standard[at + i] * x[j] - y[i] * means[at + j];
        }
        slopes[i * q + i] -= 1 / roots[at * q + i * q + i];
      }
      times(y, strength, pull, at);
      reverseFactorise(at * q);
    }
  }

  /** Takes the slopes by R through Cholesky's steps, backwards, and then to L and the strength. */
  private void reverseFactorise(int start) {
    for (int i = q - 1; i >= 0; i--) {
      for (int j = i; j >= 0; j--) {
        double bySum = slopes[i * q + j] / roots[start + j * q + j] * (i == j ? 0.5 : 1);
        if (i != j) {
          slopes[j * q + j] -= bySum * roots[start + i * q + j];
        }
        for (int k = 0; k < j; k++) {
          slopes[i * q + k] -= bySum * roots[start + j * q + k];
          slopes[j * q + k] -= bySum * roots[start + i * q + k];
        }
        for (int k = 0; k < q; k++) {
          factorSlopes[k * q + i] += bySum * strength * informed[start + k * q + j];
          factorSlopes[k * q + j] += bySum * strength * informed[start + k * q + i];
          strengthSlope += bySum * factor[k * q + i] * informed[start + k * q + j];
        }
      }
    }
  }

  /** Writes a multiple of L times a vector. */
  private void times(double[] vector, double multiple, double[] result, int to) {
    for (int i = 0; i < q; i++) {
      double sum = 0;
      for (int j = 0; j <= i; j++) {
        sum += factor[i * q + j] * vector[j];
      }
      result[to + i] = multiple * sum;
    }
  }

  private void transposedTimes(double[] vector, int from, double[] result) {
    for (int j = 0; j < q; j++) {
      result[j] = 0;
      for (int i = j; i < q; i++) {
        result[j] += factor[i * q + j] * vector[from + i];
      }
    }
  }
}
