package io.puck.math;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

class OrderStatisticsTest {
  @Test
  void agreesWithSortingWhateverTheTiesAndOrder() {
    RandomStream random = RandomStream.of(1, 1);
    double[] result = new double[2];
    for (int trial = 0; trial < 3000; trial++) {
      int count = 2 + (int) (random.uniform() * 700);
      double grain = Math.pow(10, trial % 5 - 1);
      double[] values =
          DoubleStream.generate(() -> Math.rint(grain * random.normal()) + 0.5)
              .map(x -> Math.abs(x) > 1.5 * grain ? x * Double.POSITIVE_INFINITY : x)
              .limit(count)
              .toArray();
      double[] sorted = Arrays.stream(values).sorted().toArray();
      int rank = (int) (random.uniform() * count);
      new OrderStatistics(count).pick(trial % 7 == 0 ? sorted : values, rank, result);
      assertThat(result)
          .containsExactly(sorted[rank], sorted[rank < count / 2 ? rank + 1 : rank - 1]);
    }
  }
}
