package io.puck.sampler.transition;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * A layer of a centred hierarchical model: as one coordinate, a log scale, falls, some others close
 * in on a flat subspace. Shifting the scale while stretching their distance from that subspace is a
 * group of moves that runs along the funnel.
 *
 * @param power of the scale's exponential that the distance goes with: 1 for a standard deviation,
 *     1/2 for a variance and -1/2 for a precision
 * @param members the coordinates that close in
 * @param normals of the subspace, orthonormal, among the members
 * @param offsets where the subspace lies along each normal
 */
public record Funnel(int scale, double power, int[] members, double[][] normals, double[] offsets)
    implements Serializable {
  /** Writes how far each member is from the subspace. */
  public void residuals(double[] position, double[] residuals) {
    Arrays.fill(residuals, 0);
    for (int j = 0; j < normals.length; j++) {
      double along = -offsets[j];
      for (int i = 0; i < members.length; i++) {
        along += normals[j][i] * position[members[i]];
      }
      for (int i = 0; i < members.length; i++) {
        residuals[i] += along * normals[j][i];
      }
    }
  }

  /** Writes where a shift of the scale takes a position, and returns the log Jacobian of that. */
  public double move(double[] position, double[] residuals, double shift, double[] moved) {
    Vectors.copy(position, moved);
    moved[scale] += shift;
    double growth = Math.expm1(power * shift);
    for (int i = 0; i < members.length; i++) {
      moved[members[i]] += growth * residuals[i];
    }
    return power * shift * normals.length;
  }

  public void write(ByteWriter out) {
    out.integer(scale).real(power).integers(members).matrix(normals).vector(offsets);
  }

  public static Funnel read(ByteReader in) {
    return new Funnel(in.integer(), in.real(), in.integers(), in.matrix(), in.vector());
  }
}
