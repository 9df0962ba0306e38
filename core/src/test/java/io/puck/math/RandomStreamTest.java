package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.PoissonDistribution;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RandomStreamTest {
  private static final int DRAWS = 100_000;

  private final RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);

  /** Kolmogorov's statistic passes 2.7 once in a million times. */
  private static void assertUniform(DoubleStream values) {
    double[] sorted = values.limit(DRAWS).sorted().toArray();
    double gap =
        IntStream.range(0, DRAWS)
            .mapToDouble(i -> Math.abs(sorted[i] - (i + 0.5) / DRAWS))
            .max()
            .orElseThrow();
    assertThat(gap * Math.sqrt(DRAWS)).isLessThan(2.7);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.01, 1.5, 9.99, 10, 37.3, 2000})
  void countsArePoisson(double mean) {
    PoissonDistribution poisson = PoissonDistribution.of(mean);
    double[] below =
        IntStream.range(0, 3000).mapToDouble(k -> poisson.cumulativeProbability(k - 1)).toArray();
    assertUniform(
        IntStream.generate(() -> random.poisson(mean))
            .mapToDouble(k -> random.uniform(below[k], below[k + 1])));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.05, 0.99, 1, 2.5, 400})
  void gammaDrawsHaveTheirDistribution(double shape) {
    assertUniform(
        DoubleStream.generate(() -> random.gamma(shape))
            .map(GammaDistribution.of(shape, 1)::cumulativeProbability));
  }
}
