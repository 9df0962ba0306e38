package io.puck.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import io.puck.table.Shards;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SparkShardsTest {
  @Test
  void manyShardsAreAddedInRunsOfAFixedOrder() {
    try (Shards<Integer> shards =
        new SparkShards<>(Jobs.numbered(LocalSpark.session().sparkContext(), 70))) {
      double expected = 0;
      for (int from = 0; from < 70; from += 8) {
        expected +=
            IntStream.range(from, Math.min(70, from + 8))
                .mapToDouble(Math::tan)
                .reduce(Double::sum)
                .orElseThrow();
      }
      assertThat(shards.sum(shard -> new double[] {Math.tan(shard), 1}))
          .containsExactly(expected, 70);
    }
  }
}
