package io.puck.spark.input;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Piece;
import io.puck.table.Sharding;
import io.puck.table.Shards;
import io.puck.table.Slice;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SparkShardsTest {
  private static final int ROWS = 700;

  /** A shard is its rows' first column, if they have one; and empty if it is not whole. */
  record Numbers() implements Sharding.Assembly<int[]> {
    @Override
    public int[] blank(int rows) {
      return new int[rows];
    }

    @Override
    public void add(int[] shard, Piece piece) {
      System.arraycopy(piece.slice.codes(0), 0, shard, piece.start, piece.slice.rows());
    }

    @Override
    public int[] finish(int[] shard, boolean whole) {
      return whole ? shard : new int[0];
    }
  }

  @ParameterizedTest
  @CsvSource({"1,64", "7,10", "9,300", "130,3"})
  void shardsAndTheirSumsDoNotDependOnThePartitions(int partitions, int rowsEach) {
    Dataset<Row> rows = LocalSpark.session().range(0, ROWS, 1, partitions).toDF();
    try (Table table =
            Table.read(
                new DatasetSource(rows, Conventions.DEFAULT),
                new Needs(List.of("id"), Set.of(), Set.of()));
        Shards<int[]> shards = table.shard(SparkShardsTest::ids, rowsEach, new Numbers())) {
      List<int[]> expected =
          IntStream.range(0, (ROWS - 1) / rowsEach + 1)
              .mapToObj(
                  k -> IntStream.range(k * rowsEach, Math.min(ROWS, (k + 1) * rowsEach)).toArray())
              .toList();
      assertThat(shards.extract((shard, index) -> shard)).containsExactlyElementsOf(expected);
      Shards.Term<int[]> term =
          shard -> new double[] {Math.tan(shard[0]) * 1e9, Math.tan(shard[0] + 1)};
      assertThat(shards.sum(term)).containsExactly(Shards.inMemory(expected).sum(term));
    }
  }

  static Slice ids(Chunk chunk) {
    double[] ids = new Column("id", 0, Column.Type.NUMERIC, List.of()).numbers(chunk);
    return new Slice(
        ids.length,
        new double[0][],
        new int[][] {Arrays.stream(ids).mapToInt(id -> (int) id).toArray()},
        null);
  }
}
