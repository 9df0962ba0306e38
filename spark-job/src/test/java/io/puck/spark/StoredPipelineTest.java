package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.ml.PuckEstimator;
import io.puck.spark.ml.PuckModel;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Spark ML pipelines that an earlier release saved. */
class StoredPipelineTest {
  private static final Released RELEASED = Released.named("pipeline");
  private static final String FORMULA = "y ~ x + factor(f) + (1 | g)";
  private static final String[] PRIORS = {"b ~ normal(0, 10)", "sigma ~ exponential(1)"};

  @TempDir Path folder;

  private final Dataset<Row> training =
      LocalSpark.session()
          .read()
          .option("header", true)
          .schema("y double, x double, f string, g string")
          .csv(RELEASED.path("data.csv"));

  private static Fit fitOf(PipelineModel model) {
    return ((PuckModel) model.stages()[0]).fit();
  }

  @Test
  void aFittedPipelineGivesWhatItsReleaseGave() throws IOException {
    PipelineModel model = PipelineModel.load(RELEASED.path("fitted"));
    RELEASED.assertSame(
        Released.column(model.transform(training), "mean"), "predicted.csv", "mean");
    Fit fit = fitOf(model);
    assertThat(fit.table()).contains("b_factorf7", "sd_g__Intercept");
    assertThat(fit.draws().count()).isEqualTo(40);
    assertThat(fit.report()).contains("<h1>");
    RELEASED.assertSame(
        Released.column(fit.loo(training).pointwise(), "elpd_loo"), "loo.csv", "elpd_loo");
  }

  @Test
  void aFittedPipelineCanBeSavedAgainEvenOverItself() throws IOException {
    String copy = folder.resolve("copy").toString();
    PipelineModel.load(RELEASED.path("fitted")).save(copy);
    PipelineModel.load(copy).write().overwrite().save(copy);
    RELEASED.assertSame(
        Released.column(PipelineModel.load(copy).transform(training), "mean"),
        "predicted.csv",
        "mean");
  }

  @Test
  void theRunOfAFittedPipelineCanBeExtended() {
    Fit stored = fitOf(PipelineModel.load(RELEASED.path("fitted")));
    String run = folder.resolve("run").toString();
    stored.save(run);
    Fit longer =
        Puck.formula(FORMULA)
            .family("student")
            .prior(PRIORS[0])
            .prior(PRIORS[1])
            .chains(2)
            .draws(40)
            .out(run)
            .quiet()
            .fit(training);
    assertThat(Saved.record(Path.of(run)).get("chains").findValues("resumed-at"))
        .hasSize(2)
        .allMatch(iteration -> iteration.asInt() > 20);
    assertThat(Saved.draws(longer)).hasSize(80).containsAll(Saved.draws(stored));
    assertFollowsTheResponse(longer.predict(training));
  }

  @Test
  void anUnfittedPipelineKeepsItsParametersAndFits() {
    Pipeline pipeline = Pipeline.load(RELEASED.path("unfitted"));
    PuckEstimator stage = (PuckEstimator) pipeline.getStages()[0];
    assertThat(stage.getOrDefault(stage.formula())).isEqualTo(FORMULA);
    assertThat(stage.getOrDefault(stage.family())).isEqualTo("student");
    assertThat(stage.getOrDefault(stage.priors())).isEqualTo(PRIORS);

    PipelineModel model = pipeline.fit(training);
    assertThat(fitOf(model).seed()).isEqualTo(1);
    assertThat(fitOf(model).draws().count()).isEqualTo(40);
    assertFollowsTheResponse(model.transform(training));
  }

  private static void assertFollowsTheResponse(Dataset<Row> predicted) {
    Released.assertFollow(Released.column(predicted, "mean"), Released.column(predicted, "y"));
  }
}
