package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShardedFitTest {
  private final SparkSession spark = LocalSpark.unsplit();
  private final Puck puck = Puck.formula("y ~ x + f").family("bernoulli").seed(1).quiet();

  private Dataset<Row> rows(int partitions) {
    return rows(20_000, partitions);
  }

  private Dataset<Row> rows(int count, int partitions) {
    return spark
        .range(0, count, 1, partitions)
        .selectExpr(
            "1000 + sin(id * id) AS x",
            "if(id % 3 = 0, 'a', 'b') AS f",
            "sin(id * id) + tan(id * 7) > 0 AS y");
  }

  @Test
  void shardsGiveTheBroadcastPosteriorWhateverTheSplits(@TempDir Path run) {
    Puck sharded = puck.layout("sharded");
    sharded.draws(300).out(run.toString()).fit(rows(2));
    Fit extended = sharded.out(run.toString()).fit(rows(2));

    assertThat(Saved.record(run).at("/settings/layout").asText()).isEqualTo("sharded");
    assertThat(extended.converged()).isTrue();
    Saved.assertAgree(extended, puck.seed(2).fit(rows(2)));
    assertThat(Saved.draws(sharded.fit(rows(7)))).isEqualTo(Saved.draws(extended));
  }

  @Test
  void subsampledChainsAgreeAcrossLayoutsAndSplitsAndCanBeExtended(@TempDir Path run) {
    Puck sharded = puck.layout("sharded");
    sharded.draws(300).out(run.toString()).fit(rows(60_000, 2));
    Fit extended = sharded.out(run.toString()).fit(rows(60_000, 2));

    assertThat(Saved.record(run).at("/settings/subsampled").asBoolean()).isTrue();
    assertThat(extended.converged()).isTrue();
    Saved.assertAgree(extended, puck.seed(2).fit(rows(60_000, 2)));
    assertThat(Saved.draws(sharded.fit(rows(60_000, 7)))).isEqualTo(Saved.draws(extended));
  }

  @Test
  void chainsWhoseTrajectoriesDifferInLengthStayInStep() {
    Puck nuts = puck.sampler("nuts").warmup(3).draws(4).chains(3);
    List<Row> broadcast = Saved.draws(nuts.fit(rows(2)));
    assertThat(Saved.draws(nuts.layout("sharded").fit(rows(2))))
        .zipSatisfy(
            broadcast,
            (a, b) ->
                assertThat(a.<Double>getAs("b_x")).isCloseTo(b.<Double>getAs("b_x"), within(1e-4)));
  }

  @Test
  void theFirstFaultIsNamed() {
    assertThatThrownBy(() -> Puck.formula("x ~ log(x - 999.5)").layout("sharded").fit(rows(3)))
        .hasMessageStartingWith("In row 3:");
    assertThatThrownBy(
            () ->
                Puck.formula("x ~ log(15000 - id)")
                    .layout("sharded")
                    .fit(spark.range(0, 20_000, 1, 3).selectExpr("id", "sin(id) AS x")))
        .hasMessageStartingWith("In row 15001:");
    assertThatThrownBy(() -> puck.layout("sharded").integrator("nested").fit(rows(1)))
        .hasMessageContaining("--layout sharded goes with --integrator");
  }
}
