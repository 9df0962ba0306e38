package io.puck.sampler.metric;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Cancellation;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import java.util.Arrays;

/** Whitened coordinates: the model's position is {@code centre + A z}. */
public final class WhitenedSpace {

  public final double[] centre;
  public Metric metric;

  /** The work so far, in evaluations of the target. */
  public double passes;

  public WhitenedSpace(double[] centre, Metric metric) {
    this.centre = centre.clone();
    this.metric = metric;
  }

  public void toModel(double[] position, double[] modelPosition) {
    metric.toModel(position, modelPosition);
    Vectors.addScaled(modelPosition, 1, centre);
  }

  /** Evaluates the target at the point's position. */
  public void evaluate(Target target, PhasePoint point) {
    Cancellation.check();
    toModel(point.position, point.modelPosition);
    point.logDensity = target.logDensity(point.modelPosition, point.modelGradient);
    metric.whiten(point.modelGradient, point.gradient);
    passes++;
  }

  /** Changes the metric. The origin moves to the point, so that no metric needs an inverse. */
  public void change(Metric next, PhasePoint point) {
    metric = next;
    Vectors.copy(point.modelPosition, centre);
    Arrays.fill(point.position, 0);
    metric.whiten(point.modelGradient, point.gradient);
  }

  public void write(ByteWriter out) {
    metric.write(out.vector(centre));
    out.real(passes);
  }

  public static WhitenedSpace read(ByteReader in) {
    WhitenedSpace space = new WhitenedSpace(in.vector(), Metric.read(in));
    space.passes = in.real();
    return space;
  }
}
