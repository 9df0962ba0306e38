package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.io.Serializable;

/** Where a chain of an earlier run ended, and the tuning that it had there. */
record Footing(double[] position, double[] held, Metric metric, double stepSize)
    implements Serializable {
  static Footing of(ChainState state) {
    return new Footing(state.point.modelPosition, state.held, state.space.metric, state.stepSize);
  }

  void write(ByteWriter out) {
    metric.write(out.vector(position).vector(held));
    out.real(stepSize);
  }

  static Footing read(ByteReader in) {
    return new Footing(in.vector(), in.vector(), Metric.read(in), in.real());
  }
}
