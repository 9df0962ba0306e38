package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.puck.spark.ml.PuckEstimator;
import io.puck.spark.ml.PuckModel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.feature.SQLTransformer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** Prediction and cross-validation. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class WorkflowTest {
  private static final String FORMULA = "y ~ scale(x) + f + (1 + x | g)";

  private final SparkSession spark = LocalSpark.session();
  private final Dataset<Row> data =
      spark
          .range(0, 400, 1, 2)
          .selectExpr(
              "id % 20 AS g", "sin(id * id) AS x", "if(id % 3 = 0, 'a', 'b') AS f", "randn(1) AS e")
          .selectExpr(
              "g",
              "x",
              "f",
              "3 * sin(g * g) + x * (2 + sin(g * g) + cos(7 * g)) + if(f = 'b', 1, 0) + e AS y");
  private Path folder;
  private Fit fit;

  @BeforeAll
  void fit(@TempDir Path temporary) {
    folder = temporary;
    Puck.formula(FORMULA).seed(1).quiet().out(folder.resolve("run").toString()).fit(data);
    fit = Fit.open(spark, folder.resolve("run").toString());
  }

  private Dataset<Row> rows(String values) {
    return spark.sql("SELECT * FROM VALUES " + values + " AS t(note, g, x, f)");
  }

  /** The first row's linear predictor at g = 3, x = 0.5 and f = b, less its group's part. */
  private String fixedPart() {
    Row moments = data.selectExpr("avg(x)", "stddev(x)").first();
    return "b_Intercept + b_fb + b_scalex * " + (0.5 - moments.getDouble(0)) / moments.getDouble(1);
  }

  @Test
  void predictionsAreThoseOfTheDraws() {
    Row row = fit.predict(rows("('kept', 3, 0.5, 'b')")).first();
    Row expected =
        fit.draws()
            .selectExpr(fixedPart() + " + `r_g[3,Intercept]` + 0.5 * `r_g[3,x]` AS mu", "sigma")
            .selectExpr(
                "avg(mu)",
                "stddev(mu)",
                "percentile(mu, 0.05)",
                "percentile(mu, 0.95)",
                "sqrt(variance(mu) + avg(sigma * sigma))")
            .first();
    assertThat(row.schema().fieldNames())
        .containsExactly("note", "g", "x", "f", "mean", "sd", "q5", "q95", "pred_q5", "pred_q95");
    IntStream.range(0, 4)
        .forEach(
            k -> assertThat(row.getDouble(4 + k)).isCloseTo(expected.getDouble(k), within(1e-9)));
    assertThat(row.getDouble(9) - row.getDouble(8))
        .isCloseTo(3.29 * expected.getDouble(4), withinPercentage(8));
  }

  @Test
  void aNewGroupIsDrawnFromThePopulationAndAMissingPredictorGivesNulls() {
    List<Row> rows =
        fit.predict(
                rows("('new', 99, 0.5, 'b'), ('again', 99, 0.5, 'b'), ('gap', 3, null, 'b')")
                    .repartition(3))
            .orderBy("note")
            .collectAsList();
    Row expected =
        fit.draws()
            .selectExpr(
                "avg(" + fixedPart() + ")",
                "sqrt(variance("
                    + fixedPart()
                    + ") + avg(pow(sd_g__Intercept, 2) + pow(sd_g__x, 2) / 4 + cor_g__Intercept__x"
                    + " * sd_g__Intercept * sd_g__x))")
            .first();
    assertThat(rows.get(0).getDouble(4))
        .isEqualTo(rows.get(2).getDouble(4))
        .isCloseTo(expected.getDouble(0), within(5 * expected.getDouble(1) / Math.sqrt(4000)));
    assertThat(rows.get(0).getDouble(5)).isCloseTo(expected.getDouble(1), withinPercentage(6));
    assertThat(rows.get(1).mkString(",")).isEqualTo("gap,3,null,b,null,null,null,null,null,null");
  }

  @Test
  void rowsThatCannotBeScoredAreNamed() {
    assertThatThrownBy(() -> fit.predict(rows("('', 3, 0.5, 'z')")).collect())
        .rootCause()
        .hasMessageContaining("'f' holds 'z', which the training data did not");
    assertThatThrownBy(() -> fit.predict(rows("('', 3, 'high', 'a')")).collect())
        .rootCause()
        .hasMessageContaining("'high', which is not a number");
    assertThatThrownBy(() -> fit.predict(data.drop("x"))).hasMessageContaining("no column 'x'");
    assertThatThrownBy(() -> fit.predict(data.withColumnRenamed("y", "SD")))
        .hasMessageContaining("a column 'sd'");
  }

  @Test
  void categoriesGetProbabilities() {
    Fit categorical =
        Puck.formula("species ~ 1").family("categorical").quiet().fit(spark, LocalSpark.PENGUINS);
    Row row = categorical.predict(spark.range(1).toDF()).first();
    assertThat(row.isNullAt(1)).isTrue();
    assertThat(row.<Double>getAs("p_Chinstrap")).isCloseTo(68.0 / 344, within(0.004));
    assertThat(categorical.loo().elpd())
        .isCloseTo(
            152 * Math.log(152 / 344.0)
                + 68 * Math.log(68 / 344.0)
                + 124 * Math.log(124 / 344.0)
                - 2,
            within(0.4));
  }

  @Test
  void crossValidationPrefersTheTrueModelAndAgreesWithLogLik() {
    Loo mixed = fit.loo(data);
    Loo flat =
        Puck.formula("y ~ 1")
            .prior("Intercept ~ normal(0, 9)")
            .prior("sigma ~ exponential(1)")
            .quiet()
            .fit(data)
            .loo(data);
    Loo stan =
        Puck.stanCode(
                """
                data { int N; vector[N] y; }
                parameters { real mu; real<lower=0> sigma; }
                model { mu ~ normal(0, 9); sigma ~ exponential(1); y ~ normal(mu, sigma); }
                generated quantities { vector[N] log_lik; for (n in 1:N) log_lik[n] = normal_lpdf(y[n] | mu, sigma); }
                """)
            .quiet()
            .fit(data)
            .loo();
    assertThat(stan.elpd()).isCloseTo(flat.elpd(), within(0.3));
    assertThat(Loo.compare(Map.of("flat", flat, "mixed", mixed)).lines().toList().get(1))
        .matches("mixed +0.0 +0.0 .*");
    assertThat(mixed.pointwise().selectExpr("sum(elpd_loo)").first().getDouble(0))
        .isCloseTo(mixed.elpd(), within(1e-8));
    assertThat(mixed.table()).contains("p_loo", "Pareto k", "simulated q95");
    assertThatThrownBy(fit::loo).hasMessageContaining("fitted to a DataFrame");
    assertThatThrownBy(() -> fit.loo(data.limit(399))).hasMessageContaining("not the data");
    Loo logs = Puck.formula("exp(y) ~ 1").family("lognormal").quiet().fit(data).loo(data);
    assertThatThrownBy(() -> Loo.compare(Map.of("flat", flat, "logs", logs)))
        .hasMessageContaining("the same responses");
  }

  @Test
  void aPipelineIsSavedAndLoaded() throws IOException {
    PipelineStage[] stages = {
      new SQLTransformer().setStatement("SELECT *, x * x AS z FROM __THIS__"),
      new PuckEstimator()
          .setFormula("y ~ z + (1 | g)")
          .setFamily("student")
          .setPriors("b ~ normal(0, 1)")
          .setChains(2)
          .setDraws(500)
          .setSeed(1)
    };
    new Pipeline().setStages(stages).save(folder.resolve("pipeline").toString());
    PipelineModel model = Pipeline.load(folder.resolve("pipeline").toString()).fit(data);
    model.save(folder.resolve("model").toString());
    PipelineModel loaded = PipelineModel.load(folder.resolve("model").toString());
    assertThat(loaded.transform(data).collectAsList())
        .hasSize(400)
        .isEqualTo(model.transform(data).collectAsList());
    assertThat(loaded.transformSchema(data.schema())).isEqualTo(model.transform(data).schema());
    assertThat(loaded.stages()[1].uid()).isEqualTo(stages[1].uid());
    assertThat(((PuckModel) loaded.stages()[1]).fit().draws().count()).isEqualTo(1000);
  }
}
