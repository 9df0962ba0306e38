package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.ByteWriter;
import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import io.puck.spark.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs that earlier releases wrote. */
class StoredRunTest extends Commands {
  private static final String ZONE = "spark.sql.session.timeZone";
  private static final String LEVELS = "y ~ x + factor(f) + (1 | g)";

  /** A regression that 0.1.0 fitted, and the time zone of its Spark session. */
  enum Regression {
    PADDED("padded", "data.csv", LEVELS, "UTC"),
    MERGED("merged", "data.csv", LEVELS, "UTC"),
    PARTITIONED("partitioned", "data", "y ~ x + factor(month) + (1 | g)", "UTC"),
    TYPED("typed", "data.parquet", "y ~ x + factor(day) + flag + factor(dose) + (1 | g)", "UTC"),
    JSON_LINES("json-lines", "data.jsonl", "y ~ .", "UTC"),
    TIMESTAMP("timestamp", "data.parquet", "y ~ x + (1 | g)", "UTC"),
    TIMESTAMP_NEW_YORK("timestamp-new-york", "data.parquet", "y ~ x + (1 | g)", "America/New_York");

    private final String fixture;
    private final String file;
    private final String formula;
    private final String zone;

    Regression(String fixture, String file, String formula, String zone) {
      this.fixture = fixture;
      this.file = file;
      this.formula = formula;
      this.zone = zone;
    }
  }

  @AfterEach
  void restoreTheTimeZone() {
    LocalSpark.session().conf().unset(ZONE);
  }

  @Test
  void theStoredRunOfFormatOneOpensWhole() {
    Fit fit = Fit.open(LocalSpark.session(), "src/test/resources/runs/format-1");
    assertThat(fit.seed()).isEqualTo(1);
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("Dropped 11"));
    assertThat(fit.draws().count()).isEqualTo(40);
    assertThat(fit.draws().selectExpr("avg(sigma)").first().getDouble(0))
        .isCloseTo(fit.summary().where("variable = 'sigma'").first().getDouble(1), within(1e-9));
    assertThat(fit.report()).contains("<h1>");
    assertThat(fit.predict(LocalSpark.penguins()).where("mean > 0").count()).isEqualTo(333);
    assertThat(fit.loo(LocalSpark.PENGUINS).elpd()).isNegative();

    Fit groups = Fit.open(LocalSpark.unsplit(), "src/test/resources/runs/format-1-by");
    assertThat(List.of(groups.groups().count(), groups.summary().count(), groups.draws().count()))
        .containsExactly(3L, 9L, 30L);
  }

  @Test
  void theStoredRunOfFormatOneCanBeExtended() throws IOException {
    Fit stored = Fit.open(LocalSpark.session(), "src/test/resources/runs/format-1");
    stored.save(folder.resolve("run").toString());
    assertThat(fit(LocalSpark.PENGUINS, "--chains", 2, "--draws", 30, "--sampler", "nuts").err())
        .contains("Extending the finished run");
    assertThat(
            Fit.open(LocalSpark.session(), folder.resolve("run").toString())
                .draws()
                .where("draw <= 20")
                .collectAsList())
        .hasSameElementsAs(stored.draws().collectAsList());
  }

  @ParameterizedTest
  @EnumSource
  void aRegressionGivesWhatItsReleaseGave(Regression regression) throws IOException {
    LocalSpark.session().conf().set(ZONE, regression.zone);
    Released released = Released.named(regression.fixture);
    String data = released.path(regression.file);
    assertOpens(released, 40);
    released.assertSame(
        Released.column(predict(released.path("run"), data), "mean"), "predicted.csv", "mean");
    assertValidates(released, "--data", data);
  }

  @ParameterizedTest
  @EnumSource
  void aRegressionCanBeExtended(Regression regression) throws IOException {
    LocalSpark.session().conf().set(ZONE, regression.zone);
    Released released = Released.named(regression.fixture);
    String data = released.path(regression.file);
    assertExtends(released, data, "--formula", regression.formula);
    assertPredictsTheResponse(data);
    assertThat(open(run()).loo(data).pointwise().count()).isEqualTo(24);
  }

  @Test
  void aFinishedRunIsReportedAndNotSampledAgain() throws IOException {
    Released released = Released.named("padded");
    released.copy("run", run());
    Result result = repeat(released.path("data.csv"), 150, 20, "--formula", LEVELS);
    assertThat(result.err()).contains("holds this run, finished").doesNotContain("Sampling");
    assertThat(run().resolve("summary.csv"))
        .hasSameBinaryContentAs(Path.of(released.path("run/summary.csv")));
  }

  @Test
  void levelsStoredAsNumbersAreFoundInADataFrameOfTextOrOfNumbers() throws IOException {
    Released released = Released.named("padded");
    for (String type : List.of("string", "double")) {
      Dataset<Row> rows =
          LocalSpark.session()
              .read()
              .option("header", true)
              .schema("y double, x double, f " + type + ", g " + type)
              .csv(released.path("data.csv"));
      released.assertSame(
          Released.column(open(released.path("run")).predict(rows), "mean"),
          "predicted.csv",
          "mean");
    }
  }

  @Test
  void categoriesStoredAsNumbersKeepTheirColumns() throws IOException {
    Released released = Released.named("categories");
    String data = released.path("data.csv");
    assertOpens(released, 40);
    Path predicted = predict(released.path("run"), data);
    for (String category : List.of("p_1", "p_2", "p_10")) {
      released.assertSame(Released.column(predicted, category), "predicted.csv", category);
    }
    assertValidates(released, "--data", data);
    assertExtends(released, data, "--formula", "y ~ x", "--family", "categorical");
  }

  @Test
  void aSplitWithNoKicksGoesOnWithItsQueuedProposals() throws IOException {
    Released released = Released.named("no-kicks");
    assertExtends(
        released,
        released.path("data.csv"),
        "--formula",
        "y | trials(n) ~ x",
        "--family",
        "binomial",
        "--integrator",
        "gaussian-split");
    assertThat(Released.column(open(run()).draws(), "b_x"))
        .allSatisfy(slope -> assertThat(slope).isCloseTo(0.5, within(0.05)));
  }

  @Test
  void aStanRunOpensAndCanBeExtended() throws IOException {
    Released released = Released.named("stan");
    assertOpens(released, 40);
    assertValidates(released);
    assertExtends(released, released.path("data.csv"), "--stan", released.path("model.stan"));
  }

  @Test
  void groupsWhoseKeysWereStoredAsNumbersOpenAndTakeMoreDraws() throws IOException {
    Released released = Released.named("by");
    String data = released.path("data.csv");
    assertOpens(released, 120);
    assertHasGroups(open(released.path("run")), 20);

    released.copy("run", run());
    assertThat(repeat(data, 150, 20, "--formula", "y ~ x + f", "--by", "g").err())
        .contains("holds this run, finished");
    repeat(data, 150, 30, "--formula", "y ~ x + f", "--by", "g");
    assertHasGroups(open(run()), 30);
  }

  @Test
  void anUnfinishedRunGoesOnFromItsCheckpoints() throws IOException {
    Released released = Released.named("unfinished");
    String data = released.path("data.csv");
    released.copy("run", run());
    assertRefused(puck("summary", run()), "did not finish");

    assertThat(repeat(data, 2000, 20, "--formula", LEVELS, "--sampler", "nuts").err())
        .contains("Going on from the checkpoints");
    assertThat(record().get("chains").findValuesAsText("resumed-at"))
        .containsExactly("2020", "1213");
    assertThat(open(run()).draws().count()).isEqualTo(40);
    assertPredictsTheResponse(data);
  }

  @Test
  void anUnfinishedRunKeepsTheGroupsThatWereDone() throws IOException {
    Released released = Released.named("unfinished-by");
    released.copy("run", run());
    byte[] saved;
    try (Stream<Path> files = Files.walk(run())) {
      saved =
          Files.readAllBytes(
              files
                  .filter(file -> file.getFileName().toString().startsWith("groups-"))
                  .findAny()
                  .orElseThrow());
    }
    repeat(released.path("data.csv"), 150, 20, "--formula", "y ~ x + f", "--by", "g");
    Fit fit = open(run());
    assertHasGroups(fit, 20);
    // A group that was fitted again would have other draws, once a release has changed them.
    assertThat(Released.column(fit.draws().where("g = '1.5'"), "sigma"))
        .hasSize(40)
        .allSatisfy(
            sigma -> assertThat(saved).containsSequence(new ByteWriter().real(sigma).toBytes()));
  }

  private Path run() {
    return folder.resolve("run");
  }

  private static Fit open(Object run) {
    return Fit.open(LocalSpark.session(), run.toString());
  }

  private static Result succeed(Stream<Object> arguments, Object... more) {
    Result result = puck(Stream.concat(arguments, Stream.of(more)).toArray());
    assertThat(result.code()).as(result.err()).isZero();
    return result;
  }

  /** Gives a stored run's command again, on a copy of its folder. */
  private Result repeat(String data, int warmup, int draws, Object... model) {
    return succeed(
        Stream.concat(
            Stream.of("fit", "--data", data, "--out", run(), "--seed", 1),
            Stream.of("--chains", 2, "--warmup", warmup, "--draws", draws)),
        model);
  }

  private Path predict(Object run, String data) {
    Path out = folder.resolve("predicted.csv");
    succeed(Stream.of("predict", run, "--data", data, "--out", out));
    return out;
  }

  private void assertPredictsTheResponse(String data) throws IOException {
    Path predicted = predict(run(), data);
    Released.assertFollow(Released.column(predicted, "mean"), Released.column(predicted, "y"));
  }

  private static void assertOpens(Released released, int draws) throws IOException {
    Fit fit = open(released.path("run"));
    released.assertSame(Released.column(fit.summary(), "mean"), "run/summary.csv", "mean");
    assertThat(fit.draws().collectAsList()).hasSize(draws);
    assertThat(fit.report()).isEqualTo(Files.readString(Path.of(released.path("run/report.html"))));
    assertThat(succeed(Stream.of("summary", released.path("run"))).out())
        .contains(fit.summary().first().<String>getAs("variable"));
  }

  private void assertValidates(Released released, Object... data) throws IOException {
    Path out = folder.resolve("loo.csv");
    succeed(Stream.of("loo", released.path("run"), "--out", out), data);
    released.assertSame(Released.column(out, "elpd_loo"), "loo.csv", "elpd_loo");
  }

  private void assertExtends(Released released, String data, Object... model) throws IOException {
    released.copy("run", run());
    assertThat(repeat(data, 150, 40, model).err()).contains("Extending the finished run");
    Dataset<Row> before = open(released.path("run")).draws();
    Dataset<Row> after = open(run()).draws();
    assertThat(after.columns()).isEqualTo(before.columns());
    assertThat(after.collectAsList()).hasSize(80).containsAll(before.collectAsList());
  }

  /** The keys 1.50, 007 and 010 were stored as numbers; their intercepts are 10, -10 and 0. */
  private static void assertHasGroups(Fit fit, int draws) {
    assertThat(fit.groups().collectAsList())
        .extracting(row -> row.getString(0) + ": " + row.getInt(1))
        .containsExactly("1.5: 8", "7: 8", "10: 8");
    assertThat(fit.draws().count()).isEqualTo(3L * 2 * draws);
    Released.assertFollow(
        Released.column(fit.summary().where("variable = 'b_Intercept'"), "mean"),
        List.of(10.0, -10.0, 0.0));
  }
}
