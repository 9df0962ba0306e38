package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import java.util.stream.IntStream;

/** Neal's funnel: v is normal with sd 3, and the rest are normal with variance e^v. */
public final class NealsFunnel {
  private NealsFunnel() {}

  public static Target of(int dimension) {
    double half = (dimension - 1) / 2.0;
    return Targets.of(
        dimension,
        (q, gradient) -> {
          double precision = Math.exp(-q[0]);
          double squares = 0;
          for (int i = 1; i < q.length; i++) {
            squares += q[i] * q[i] * precision;
            gradient[i] = -q[i] * precision;
          }
          gradient[0] = -q[0] / 9 - half + squares / 2;
          return -q[0] * q[0] / 18 - half * q[0] - squares / 2;
        });
  }

  public static double[] draw(int dimension, RandomStream random) {
    double v = 3 * random.normal();
    return IntStream.range(0, dimension)
        .mapToDouble(i -> i == 0 ? v : Math.exp(v / 2) * random.normal())
        .toArray();
  }
}
