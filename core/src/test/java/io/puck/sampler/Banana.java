package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A skewed, curved target that can be drawn from exactly: x is the log of a unit exponential, and y
 * is normal about x / 2 + sin x.
 */
public final class Banana {
  static final Target TARGET =
      Targets.of(
          2,
          (q, gradient) -> {
            double residual = residual(q);
            gradient[0] = 1 - Math.exp(q[0]) + residual * (0.5 + Math.cos(q[0]));
            gradient[1] = -residual;
            return q[0] - Math.exp(q[0]) - residual * residual / 2;
          });

  private Banana() {}

  private static double residual(double[] q) {
    return q[1] - q[0] / 2 - Math.sin(q[0]);
  }

  static double[] draw(RandomStream random) {
    double x = Math.log(-Math.log1p(-random.uniform()));
    return new double[] {x, x / 2 + Math.sin(x) + random.normal()};
  }

  /**
   * Whether independent points pass Kolmogorov and Smirnov's test in both coordinates. Points that
   * truly come from the target fail about once in 50,000 times.
   */
  static boolean fits(List<double[]> points) {
    NormalDistribution normal = NormalDistribution.of(0, 1);
    return isUniform(points.stream().mapToDouble(q -> -Math.expm1(-Math.exp(q[0]))))
        && isUniform(points.stream().mapToDouble(q -> normal.cumulativeProbability(residual(q))));
  }

  public static boolean isUniform(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    return IntStream.range(0, sorted.length)
        .allMatch(
            i -> Math.abs(sorted[i] - (i + 0.5) / sorted.length) < 2.5 / Math.sqrt(sorted.length));
  }
}
