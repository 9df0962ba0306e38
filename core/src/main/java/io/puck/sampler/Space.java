package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Cancellation;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import java.util.Arrays;

/** Whitened coordinates: the model's position is {@code centre + A z}. */
final class Space {

  final double[] centre;
  Metric metric;

  /** Evaluations of the whole data set so far. */
  double passes;

  Space(double[] centre, Metric metric) {
    this.centre = centre.clone();
    this.metric = metric;
  }

  void toModel(double[] position, double[] modelPosition) {
    metric.toModel(position, modelPosition);
    Vectors.addScaled(modelPosition, 1, centre);
  }

  /** Evaluates the target at the point's position. */
  void evaluate(Target target, Point point) {
    Cancellation.check();
    toModel(point.position, point.modelPosition);
    point.logDensity = target.logDensity(point.modelPosition, point.modelGradient);
    metric.whiten(point.modelGradient, point.gradient);
    passes++;
  }

  /** Changes the metric. The origin moves to the point, so that no metric needs an inverse. */
  void change(Metric next, Point point) {
    metric = next;
    Vectors.copy(point.modelPosition, centre);
    Arrays.fill(point.position, 0);
    metric.whiten(point.modelGradient, point.gradient);
  }

  void write(ByteWriter out) {
    metric.write(out.vector(centre));
    out.real(passes);
  }

  static Space read(ByteReader in) {
    Space space = new Space(in.vector(), Metric.read(in));
    space.passes = in.real();
    return space;
  }
}
