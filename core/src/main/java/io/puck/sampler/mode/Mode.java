package io.puck.sampler.mode;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.WhitenedSpace;
import java.io.Serializable;
import java.util.Optional;

/**
 * A local maximum of the log density, and the normal distribution that matches it there.
 *
 * @param curvature minus the Hessian
 * @param metric whitens that distribution
 */
public record Mode(double[] position, double logDensity, double[][] curvature, Metric.Full metric)
    implements Serializable {
  /** A mode with less log mass than the heaviest by this much is of no consequence. */
  public static final double NEGLIGIBLE = 7;

  /** Coordinates in which the normal approximation is standard. */
  public WhitenedSpace space() {
    return new WhitenedSpace(position, metric);
  }

  /**
   * Where the bounds of a subsampled accept step must hold. A normal draw is outside it less than
   * once in 10^21 times.
   */
  public Ball ball() {
    return new Ball(position, metric.rows(), Math.sqrt(position.length) + 10);
  }

  /** A model position in those coordinates. */
  public double[] whiten(double[] modelPosition) {
    double[] offset = modelPosition.clone();
    Vectors.addScaled(offset, -1, position);
    double[] z = new double[offset.length];
    metric.whiten(Dense.multiply(curvature, offset), z);
    return z;
  }

  /** Whether a point is within one standard deviation. */
  public boolean isNear(double[] modelPosition) {
    return squaredDistance(modelPosition) < 1;
  }

  /** Laplace's estimate of the mass around the mode, up to a constant. */
  public double logMass() {
    return logDensity + logVolume();
  }

  /** The metric is triangular. */
  private double logVolume() {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      sum += Math.log(metric.rows()[i][i]);
    }
    return sum;
  }

  /** In standard deviations. A longer point is judged by its leading coordinates. */
  public double squaredDistance(double[] point) {
    double sum = 0;
    for (int i = 0; i < position.length; i++) {
      for (int j = 0; j < position.length; j++) {
        sum += (point[i] - position[i]) * curvature[i][j] * (point[j] - position[j]);
      }
    }
    return sum;
  }

  /** The index of the mode whose normal distribution is densest at a point. */
  public static int nearest(Mode[] modes, double[] point) {
    int nearest = 0;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < modes.length; k++) {
      double surprise = modes[k].squaredDistance(point) / 2 + modes[k].logVolume();
      if (surprise < least) {
        least = surprise;
        nearest = k;
      }
    }
    return nearest;
  }

  /** Empty unless the curvature is positive definite. */
  public static Optional<Mode> of(double[] position, double logDensity, double[][] curvature) {
    return Cholesky.of(curvature)
        .map(
            factor ->
                new Mode(position, logDensity, curvature, new Metric.Full(factor.inverseFactor())));
  }

  public void write(ByteWriter out) {
    out.vector(position).real(logDensity).matrix(curvature).matrix(metric.rows());
  }

  public static Mode read(ByteReader in) {
    return new Mode(in.vector(), in.real(), in.matrix(), new Metric.Full(in.matrix()));
  }
}
