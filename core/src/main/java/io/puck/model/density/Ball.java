package io.puck.model.density;

import io.puck.math.Vectors;
import java.io.Serializable;

/**
 * The points {@code centre + factor z} for which z is no longer than the radius.
 *
 * @param factor is upper triangular
 */
public record Ball(double[] centre, double[][] factor, double radius) implements Serializable {
  /** Writes a point's z, and returns its length. */
  public double whiten(double[] point, double[] z) {
    for (int i = centre.length - 1; i >= 0; i--) {
      double rest = point[i] - centre[i];
      for (int k = i + 1; k < centre.length; k++) {
        rest -= factor[i][k] * z[k];
      }
      z[i] = rest / factor[i][i];
    }
    return Math.sqrt(Vectors.dot(z, z));
  }
}
