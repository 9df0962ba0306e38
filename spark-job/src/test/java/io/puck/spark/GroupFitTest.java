package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.BadInputException;
import io.puck.spark.store.RunException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A fit for each value of a column. */
class GroupFitTest {
  private final SparkSession spark = LocalSpark.unsplit();

  @TempDir Path folder;

  private Puck by(Puck puck, String column, String run) {
    return puck.by(column).seed(1).quiet().out(folder.resolve(run).toString());
  }

  @Test
  void eachGroupGetsThePosteriorOfItsOwnRowsAndLevels() {
    // Adelie penguins live on every island, and alone on the last.
    Dataset<Row> rows =
        LocalSpark.penguins(spark)
            .selectExpr(
                "*",
                "array('Biscoe', 'Dream', 'Torgersen')[case species when 'Gentoo' then 0 when"
                    + " 'Chinstrap' then 1 else flipper_length_mm % 3 end] AS island");
    Puck puck = Puck.formula("body_mass_g ~ sex * species").quiet();
    Fit fit = by(puck, "island", "run").fit(rows);

    assertThat(fit.groups().selectExpr("group", "status").collectAsList())
        .containsExactly(
            RowFactory.create("Biscoe", "converged"),
            RowFactory.create("Dream", "converged"),
            RowFactory.create("Torgersen", "converged"));
    assertThat(fit.converged()).isTrue();
    Row alone =
        puck.seed(2)
            .fit(rows.where("island = 'Dream'"))
            .summary()
            .where("variable = 'b_speciesChinstrap'")
            .first();
    Row grouped =
        fit.summary().where("island = 'Dream' and variable = 'b_speciesChinstrap'").first();
    assertThat(grouped.<Double>getAs("mean"))
        .isCloseTo(
            alone.<Double>getAs("mean"),
            within(5 * Math.sqrt(2) * alone.<Double>getAs("mcse_mean")));
    assertThat(fit.draws().columns()).startsWith("island", "chain", "draw", "lp__");
    assertThat(
            fit.draws()
                .groupBy("island")
                .agg(functions.expr("count(b_speciesGentoo)"), functions.expr("max(chain * draw)"))
                .orderBy("island")
                .collectAsList())
        .containsExactly(
            RowFactory.create("Biscoe", 4000L, 4000),
            RowFactory.create("Dream", 0L, 4000),
            RowFactory.create("Torgersen", 0L, 4000));
    assertThat(
            fit.draws()
                .where("island = 'Dream'")
                .selectExpr("avg(b_speciesChinstrap)")
                .first()
                .getDouble(0))
        .isCloseTo(grouped.<Double>getAs("mean"), within(1e-9));
    assertThatThrownBy(fit::cache).hasMessageContaining("needs a run with one");
  }

  @Test
  void aFaultIsNamedByItsLineAndLabelsStayText() throws IOException {
    String rows =
        IntStream.range(0, 900)
            .mapToObj(
                i -> List.of("=1+1", "<script>", "c").get(i % 3) + "," + (i == 602 ? -1 : i % 5))
            .collect(Collectors.joining("\n"));
    Path data = Files.writeString(folder.resolve("rows.csv"), "g,y\n" + rows + "\nNA,3\n");
    Fit fit = by(Puck.formula("y ~ .").family("poisson"), "g", "run").fit(spark, data.toString());

    assertThat(fit.groups().where("status = 'failed'").first().<String>getAs("message"))
        .contains("rows.csv, row 603 (line 604)");
    assertThat(fit.summary().select("g").collectAsList())
        .containsExactly(RowFactory.create("<script>"), RowFactory.create("=1+1"));
    assertThat(Files.readString(folder.resolve("run/summary.csv")))
        .startsWith("g,variable,mean")
        .contains("\n'=1+1,b_Intercept,");
    assertThat(fit.converged()).isFalse();
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("1 of 3 groups failed"));
    assertThat(fit.report()).contains("&lt;script&gt;").doesNotContain("<script>");
    assertThat(fit.warnings()).anyMatch(warning -> warning.contains("1 in 'g'"));
    fit.save(folder.resolve("copy").toString());
    assertThat(Fit.open(spark, folder.resolve("copy").toString()).draws().count()).isEqualTo(8000);
  }

  @Test
  void aStanProgramsGroupDoesNotDependOnTheOthersOrOnAStop() {
    Puck puck =
        Puck.stanCode(
                "data { int N; vector[N] y; } parameters { real mu; } model { y ~ normal(mu, 1); }")
            .chains(2)
            .draws(100);
    Dataset<Row> rows =
        spark.range(0, 16_000, 1, 3).selectExpr("id % 1000 AS g", "id % 1000 + sin(id) AS y");
    Fit few = by(puck, "g", "few").fit(rows.where("g % 100 = 7"));
    Row seven = few.summary().first();
    assertThat(seven.<Double>getAs("sd"))
        .isCloseTo(0.25, within(5 * seven.<Double>getAs("mcse_sd")));

    try {
      assertThat(by(puck, "g", "all").maxTime("1.2s").fit(rows).groups().count()).isEqualTo(1000);
    } catch (RunException e) {
      assertThat(e).hasMessageContaining("before any group had finished");
    }
    Fit all = by(puck, "g", "all").fit(rows);
    assertThat(all.summary().count()).isEqualTo(1000);
    assertThat(all.summary().where("g % 100 = 7").collectAsList())
        .isEqualTo(few.summary().collectAsList());
    assertThat(all.draws().count()).isEqualTo(200_000);
    assertThat(folder.resolve("all/checkpoints")).doesNotExist();
  }

  @Test
  void groupsWithLevelsOfTheirOwnGetFilesOfTheirOwn() {
    Dataset<Row> rows =
        spark.range(2400).selectExpr("id % 3 AS g", "id % 1200 AS h", "sin(id) AS y");
    Fit fit = by(Puck.formula("y ~ (1 | h)").chains(1).warmup(10).draws(10), "g", "run").fit(rows);
    assertThat(fit.draws().selectExpr("count(*)", "count(`r_h[4,Intercept]`)").first())
        .isEqualTo(RowFactory.create(30L, 10L));
  }

  @Test
  void whatCannotWorkIsRefused() {
    Puck puck = Puck.formula("body_mass_g ~ sex");
    Map.of(
            puck.by("species"), "--by needs --out",
            by(puck, "isle", "a"), "no column 'isle'",
            by(puck, "sex", "b"), "--by makes constant",
            by(puck, "species", "c").layout("sharded"), "does not go with --layout",
            by(puck.prior("sigm ~ exponential(1)"), "species", "d"), "Did you mean 'sigma'?")
        .forEach(
            (each, message) ->
                assertThatThrownBy(() -> each.fit(spark, LocalSpark.PENGUINS))
                    .isInstanceOf(BadInputException.class)
                    .hasMessageContaining(message));
  }
}
