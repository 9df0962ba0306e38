package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * A local maximum of the log density, and the normal distribution that matches it there.
 *
 * @param curvature minus the Hessian
 * @param metric whitens that distribution
 */
record Mode(double[] position, double logDensity, double[][] curvature, Metric.Full metric)
    implements Serializable {

  /** Coordinates in which the normal approximation is standard. */
  Space space() {
    return new Space(position, metric);
  }

  /** A model position in those coordinates. */
  double[] whiten(double[] modelPosition) {
    double[] offset = modelPosition.clone();
    Vectors.addScaled(offset, -1, position);
    double[] z = new double[offset.length];
    metric.whiten(Dense.multiply(curvature, offset), z);
    return z;
  }

  /** Whether a point is within one standard deviation. */
  boolean isNear(double[] modelPosition) {
    double[] z = whiten(modelPosition);
    return Vectors.dot(z, z) < 1;
  }

  /** Laplace's estimate of the mass around the mode, up to a constant. The metric is triangular. */
  double logMass() {
    return logDensity
        + IntStream.range(0, position.length).mapToDouble(i -> Math.log(metric.rows()[i][i])).sum();
  }

  void write(ByteWriter out) {
    out.vector(position).real(logDensity).matrix(curvature).matrix(metric.rows());
  }

  static Mode read(ByteReader in) {
    return new Mode(in.vector(), in.real(), in.matrix(), new Metric.Full(in.matrix()));
  }
}
