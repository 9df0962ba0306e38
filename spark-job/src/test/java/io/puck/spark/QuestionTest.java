package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Each answer is compared with the same worked out in SQL from the draws. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class QuestionTest {
  private static final String FIXED = "b_Intercept + b_x * x + if(f = 'b', b_fb + `b_x:fb` * x, 0)";
  private static final String OF_H =
      " + if(h = 0, `r_h[0,Intercept]`, if(h = 1, `r_h[1,Intercept]`, `r_h[2,Intercept]`))";
  private static final String OF_G = " + `r_g[3,Intercept]`";
  private static final String WHOLE = "exp(" + FIXED + OF_H + OF_G + " + `r_g[3,x]` * x)";

  private final SparkSession spark = LocalSpark.unsplit();
  private final Dataset<Row> data =
      spark
          .range(0, 600, 1, 2)
          .selectExpr(
              "id % 10 AS g",
              "id % 3 AS h", "sin(id * id) AS x", "if(id % 7 < 3, 'a', 'b') AS f", "rand(1) AS u")
          .selectExpr(
              "*", "floor(-log(u) * exp(1 + x / 2 + sin(g) / 3 + if(f = 'b', 0.3, 0))) AS y");
  private final Dataset<Row> census =
      spark
          .range(0, 48, 1, 3)
          .selectExpr(
              "3 AS g",
              "id % 3 AS h",
              "cast(id % 4 AS double) / 4 AS x",
              "if(id % 8 < 3, 'a', 'b') AS f",
              "if(id < 4, null, 8 + id % 5) AS area",
              "cast(id % 7 AS double) AS n");
  private Fit fit;

  @BeforeAll
  void fit() {
    fit =
        Puck.formula("y ~ x * f + (1 + x | g) + (1 | h)")
            .family("poisson")
            .draws(100)
            .sampler("nuts")
            .warmup(150)
            .seed(1)
            .quiet()
            .fit(data);
  }

  private List<Row> fromDraws(String sum, String by, String... figures) {
    return census
        .crossJoin(fit.draws())
        .groupBy(by, "chain", "draw")
        .agg(functions.expr(sum).as("v"))
        .groupBy(by)
        .agg(functions.expr("array(" + String.join(", ", figures) + ")"))
        .orderBy(functions.asc_nulls_last(by))
        .collectAsList();
  }

  private static void assertSame(Dataset<Row> answer, List<Row> expected, String... columns) {
    List<Row> rows = answer.collectAsList();
    assertThat(rows).hasSameSizeAs(expected);
    for (int i = 0; i < rows.size(); i++) {
      for (int k = 0; k < columns.length; k++) {
        assertThat(rows.get(i).<Double>getAs(columns[k]))
            .as(columns[k])
            .isCloseTo(expected.get(i).<Double>getList(1).get(k), within(1e-8));
      }
    }
  }

  @Test
  void totalsAndAveragesAreSummarisedAfterTheRowsAreAdded() {
    Question question = fit.ask(census).by("area").weights("n");
    Dataset<Row> totals = question.probs(0.5, 0.025).total();
    assertThat(totals.columns()).containsExactly("area", "rows", "mean", "sd", "q2_5", "q50");
    assertThat(totals.select("area").as(Encoders.STRING()).collectAsList())
        .containsExactly("8", "9", "10", "11", "12", null);
    assertSame(
        totals,
        fromDraws(
            "sum(n * " + WHOLE + ")",
            "area",
            "avg(v)",
            "stddev(v)",
            "percentile(v, 0.025)",
            "percentile(v, 0.5)"),
        "mean",
        "sd",
        "q2_5",
        "q50");
    assertSame(
        question.average(),
        fromDraws("sum(n * " + WHOLE + ") / sum(n)", "area", "avg(v)", "percentile(v, 0.95)"),
        "mean",
        "q95");
    assertThat(
            question
                .asDraws()
                .total()
                .where("area = 8")
                .selectExpr("avg(mean)")
                .first()
                .getDouble(0))
        .isCloseTo(totals.first().getDouble(2), within(1e-8));
  }

  @Test
  void aLiftSetsAColumnThatTheTableNeedNotHave() {
    String change = WHOLE.replace("f = 'b'", "true") + " - " + WHOLE.replace("f = 'b'", "false");
    List<Row> expected =
        fromDraws("avg(" + change + ")", "x", "avg(v)", "stddev(v)", "avg(int(v > 0))");
    assertSame(
        fit.ask(census.drop("f")).by("x").lift("f", "a", "b"),
        expected,
        "mean",
        "sd",
        "p_positive");
    String slope = WHOLE.replace("* x", "* 1.5") + " - " + WHOLE.replace("* x", "* 0");
    assertSame(
        fit.ask(census).by("x").lift("x", 0, 1.5),
        fromDraws("avg(" + slope + ")", "x", "avg(v)"),
        "mean");
  }

  @Test
  void groupTermsThatAreLeftOutNeedNoColumns() {
    assertSame(
        fit.ask(census.drop("g", "h")).reFormula("NA").by("f").total(),
        fromDraws("sum(exp(" + FIXED + "))", "f", "avg(v)", "stddev(v)"),
        "mean",
        "sd");
    assertSame(
        fit.ask(census.drop("h")).reFormula("~ (1 | g)").by("f").total(),
        fromDraws("sum(exp(" + FIXED + OF_G + "))", "f", "avg(v)", "stddev(v)"),
        "mean",
        "sd");
    assertThatThrownBy(() -> fit.ask(census).reFormula("~ (x | h)").predict())
        .hasMessageContaining("Its own are (1 + x | g), (1 | h)");
    assertThatThrownBy(() -> fit.ask(census).reFormula("~ x").predict())
        .hasMessageContaining("takes NA");
  }

  @Test
  void drawsOfEqualRowsShareTheirMeansButNotTheirNoise() {
    Dataset<Row> rows =
        spark.range(0, 40, 1, 2).selectExpr("3 AS g", "0 AS h", "0 AS x", "'a' AS f");
    Dataset<Row> draws = fit.ask(rows).asDraws().predict();
    Row moments =
        draws
            .groupBy("draw")
            .agg(
                functions
                    .expr(
                        "struct(avg(mean) AS m, stddev(mean) AS s, variance(pred) AS v, sum(pred)"
                            + " AS t)")
                    .as("e"))
            .selectExpr(
                "avg(e.m)",
                "max(e.s)",
                "avg(e.v)",
                "count(*)",
                "percentile(e.m, 0.3)",
                "percentile(e.t, 0.05)")
            .first();
    Row summary = fit.ask(rows).probs(0.3).predict().first();
    assertThat(moments.getDouble(0)).isCloseTo(summary.getAs("mean"), within(1e-9));
    assertThat(moments.getDouble(1)).isLessThan(1e-12);
    assertThat(moments.getDouble(2)).isCloseTo(moments.getDouble(0), withinPercentage(6));
    assertThat(moments.getLong(3)).isEqualTo(400);
    assertThat(moments.getDouble(4)).isCloseTo(summary.getAs("q30"), within(1e-9));
    assertThat(fit.ask(rows).simulate().total().first().<Double>getAs("pred_q5"))
        .isEqualTo(moments.getDouble(5));
    assertThat(fit.ask(rows.coalesce(1)).asDraws().predict().collectAsList())
        .isEqualTo(draws.collectAsList());
    assertThat(fit.ask(rows).asDraws().ndraws(7).predict().count()).isEqualTo(280);
  }

  @Test
  void aWeightedRowHasTheNoiseOfThatManyUnits() {
    Row row =
        fit.ask(census.limit(1).withColumn("n", functions.lit(400)))
            .weights("n")
            .simulate()
            .asDraws()
            .total()
            .selectExpr("avg(pow(pred - mean, 2) / mean)")
            .first();
    assertThat(row.getDouble(0)).isCloseTo(1, within(0.3));
  }

  @Test
  void noRowIsPassedOver() {
    assertThatThrownBy(() -> fit.ask(census.withColumn("x", functions.col("area"))).total())
        .hasMessageContaining("row 1: 'x' is missing");
    assertThatThrownBy(() -> fit.ask(census).weights("area").total())
        .hasMessageContaining("weight in 'area' is missing");
    assertThatThrownBy(() -> fit.ask(census).weights("f").total())
        .hasMessageContaining("weight in 'f' is 'a'");
    assertThatThrownBy(() -> fit.ask(census).lift("f", "a", "c"))
        .hasMessageContaining("with 'f' set to 'c'");
    assertThatThrownBy(() -> fit.ask(census).lift("g", 1, 77))
        .hasMessageContaining("'g' has no level '77'");
    assertThatThrownBy(() -> fit.ask(census).lift("n", 0, 1))
        .hasMessageContaining("would change nothing");
    assertThatThrownBy(() -> fit.ask(census.limit(0)).average()).hasMessageContaining("no rows");
    Dataset<Row> weightless = census.withColumn("n", functions.lit(0));
    assertThat(fit.ask(weightless).weights("n").average().first().mkString(","))
        .isEqualTo("48,null,null,null,null");
  }

  @Test
  void aHypothesisIsWeighedOverTheDraws() {
    Row row = fit.hypothesis("x + x:fb > 0.5").first();
    Row expected =
        fit.draws()
            .selectExpr("avg(b_x + `b_x:fb` - 0.5)", "avg(int(b_x + `b_x:fb` > 0.5))")
            .first();
    assertThat(row.<Double>getAs("mean")).isCloseTo(expected.getDouble(0), within(1e-12));
    assertThat(row.<Double>getAs("probability")).isEqualTo(expected.getDouble(1));
  }

  @Test
  void aRunWithByScoresEachRowFromItsOwnGroup(@TempDir Path folder) {
    Dataset<Row> spoilt = data.selectExpr("g", "f", "x", "if(g = 9, -1, y) AS y");
    Fit groups =
        Puck.formula("y ~ x + f")
            .family("poisson")
            .by("g")
            .draws(100)
            .seed(1)
            .quiet()
            .out(folder.toString())
            .fit(spoilt);
    Dataset<Row> rows =
        spark
            .range(0, 60, 1, 3)
            .selectExpr("id", "if(id = 5, null, id * 7 % 10) AS g", "sin(id) AS x", "'b' AS f");
    Dataset<Row> joined =
        rows.join(groups.draws(), "g").selectExpr("*", "exp(b_Intercept + b_x * x + b_fb) AS mu");
    Dataset<Row> predicted = groups.predict(rows);
    assertThat(predicted.select("id").collectAsList()).isEqualTo(rows.select("id").collectAsList());
    assertThat(predicted.where("mean IS NULL").count()).isEqualTo(7);
    assertSame(
        predicted.where("mean > 0"),
        joined
            .groupBy("id")
            .agg(functions.expr("array(avg(mu), stddev(mu))"))
            .orderBy("id")
            .collectAsList(),
        "mean",
        "sd");
    assertSame(
        groups.ask(rows.where("g < 9")).total(),
        joined
            .groupBy("chain", "draw")
            .agg(functions.sum("mu").as("v"))
            .selectExpr("1", "array(avg(v), stddev(v))")
            .collectAsList(),
        "mean",
        "sd");
    assertSame(
        groups.ask(rows.limit(1)).lift("g", 2, 4),
        groups
            .draws()
            .selectExpr(
                "1", "array(sum(exp(b_Intercept + b_fb) * (int(g = 4) - int(g = 2))) / 400)")
            .collectAsList(),
        "mean");
    Dataset<Row> claims = groups.hypothesis("x > 0");
    assertThat(claims.where("mean IS NULL").first().getString(0)).isEqualTo("9");
    assertSame(
        claims.where("g < 9"),
        groups
            .draws()
            .groupBy("g")
            .agg(functions.expr("array(avg(b_x))"))
            .orderBy("g")
            .collectAsList(),
        "mean");
    assertThatThrownBy(() -> groups.ask(rows.where("g = 9")).total())
        .hasMessageContaining("whose fit has no draws");
    assertThatThrownBy(() -> groups.predict(rows.withColumn("g", functions.lit(12))).collect())
        .rootCause()
        .hasMessageContaining("the run has no fit for");
  }

  @Test
  void categoriesAreAddedUpByNameThoughGroupsHaveOthers(@TempDir Path folder) {
    Dataset<Row> choices =
        spark
            .range(0, 600, 1, 2)
            .selectExpr("id % 2 = 0 AS new", "if(id % 4 < 2, 'b', if(id % 2 = 0, 'a', 'c')) AS y");
    Fit groups =
        Puck.formula("y ~ 1")
            .family("categorical")
            .by("new")
            .draws(200)
            .seed(1)
            .quiet()
            .out(folder.toString())
            .fit(choices);
    List<Row> shares = groups.ask(choices).simulate().average().collectAsList();
    assertThat(shares.stream().map(row -> row.getString(0)))
        .containsExactlyInAnyOrder("a", "b", "c");
    for (Row share : shares) {
      assertThat(share.<Double>getAs("mean"))
          .isCloseTo(share.getString(0).equals("b") ? 0.5 : 0.25, within(0.005));
      assertThat(share.<Double>getAs("pred_q5")).isLessThan(share.getAs("q5"));
    }
    assertThat(
            groups
                .ask(choices.where("new").limit(1))
                .asDraws()
                .predict()
                .selectExpr("pred", "p_c")
                .distinct()
                .collectAsList()
                .stream()
                .map(row -> row.mkString(" ")))
        .containsExactlyInAnyOrder("a 0.0", "b 0.0");
  }
}
