package io.puck.sampler.chain;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.sampler.metric.Metric;
import java.io.Serializable;

/** Where a chain of an earlier run ended, and the tuning that it had there. */
public record ChainEnd(double[] position, double[] held, Metric metric, double stepSize)
    implements Serializable {
  public static ChainEnd of(Plan plan, byte[] stored) {
    ChainState state = ChainState.fromBytes(plan, stored);
    return new ChainEnd(state.point.modelPosition, state.held, state.space.metric, state.stepSize);
  }

  void write(ByteWriter out) {
    metric.write(out.vector(position).vector(held));
    out.real(stepSize);
  }

  static ChainEnd read(ByteReader in) {
    return new ChainEnd(in.vector(), in.vector(), Metric.read(in), in.real());
  }
}
