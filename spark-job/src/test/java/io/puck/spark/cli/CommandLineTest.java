package io.puck.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  @TempDir Path folder;

  private record Result(int code, String out, String err) {}

  @BeforeAll
  static void startSpark() {
    LocalSpark.session();
  }

  private static Result puck(Object... arguments) {
    PrintStream out = System.out;
    PrintStream err = System.err;
    ByteArrayOutputStream outBytes = new ByteArrayOutputStream();
    ByteArrayOutputStream errBytes = new ByteArrayOutputStream();
    System.setOut(new PrintStream(outBytes, true, UTF_8));
    System.setErr(new PrintStream(errBytes, true, UTF_8));
    try {
      return new Result(
          Main.run(Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new)),
          outBytes.toString(UTF_8),
          errBytes.toString(UTF_8));
    } finally {
      System.setOut(out);
      System.setErr(err);
    }
  }

  private Result fit(Object data, Object... more) {
    return puck(
        Stream.concat(
                Stream.of(
                    "fit",
                    "--data",
                    data,
                    "--formula",
                    LocalSpark.MASS,
                    "--out",
                    folder.resolve("run")),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void predictKeepsEveryRowAndNamesTheLineOfAFault() throws IOException {
    assertThat(fit(LocalSpark.PENGUINS).code()).isZero();
    String text =
        "id,species,flipper_length_mm,sex,note\n"
            + "007,Gentoo,220,male,\"=1+1, \"\"a\"\"\"\n"
            + "8,Adelie,NA,male,-5\n";
    Path rows = Files.writeString(folder.resolve("new.csv"), text);
    Path csv = folder.resolve("scored.csv");
    Function<Path, Object[]> predict =
        out -> new Object[] {"predict", folder.resolve("run"), "--data", rows, "--out", out};
    assertThat(puck(predict.apply(csv)).code()).isZero();
    assertThat(Files.readAllLines(csv))
        .satisfiesExactly(
            line ->
                assertThat(line)
                    .isEqualTo(
                        "id,species,flipper_length_mm,sex,note,mean,sd,q5,q95,pred_q5,pred_q95"),
            line -> assertThat(line).startsWith("007,Gentoo,220,male,\"'=1+1, \"\"a\"\"\",5"),
            line -> assertThat(line).isEqualTo("8,Adelie,,male,-5,,,,,,"));
    assertRefused(puck(predict.apply(csv)), "--overwrite");
    assertRefused(
        puck(
            "predict",
            folder.resolve("run"),
            "--data",
            rows,
            "--out",
            folder.resolve("run"),
            "--overwrite"),
        "would be lost");
    assertThat(puck(predict.apply(folder.resolve("scored"))).code()).isZero();
    assertThat(
            LocalSpark.session()
                .read()
                .parquet(folder.resolve("scored").toString())
                .schema()
                .simpleString())
        .startsWith("struct<id:string,species:string,flipper_length_mm:bigint");
    Files.writeString(rows, text.replace("Adelie,NA", "Emperor,300"));
    assertRefused(
        puck(predict.apply(folder.resolve("none.csv"))),
        "row 2 (line 3): column 'species' holds 'Emperor'");
    try (Stream<Path> files = Files.list(folder)) {
      assertThat(files.map(file -> file.getFileName().toString()))
          .containsExactlyInAnyOrder("run", "new.csv", "scored.csv", "scored");
    }
  }

  @Test
  void looFindsTheDataAgainAndComparesRuns() throws IOException {
    Path run = folder.resolve("run");
    Path other = folder.resolve("other");
    fit(LocalSpark.PENGUINS);
    Result one = puck("loo", run, "--out", folder.resolve("rows.csv"));
    assertThat(one.out()).contains("elpd_loo", "up to 0.70 (good)", "simulated q5");
    assertThat(Files.readAllLines(folder.resolve("rows.csv")))
        .hasSize(334)
        .first()
        .isEqualTo("row,elpd_loo,p_loo,pareto_k");
    puck("fit", "--data", LocalSpark.PENGUINS, "--formula", "body_mass_g ~ sex", "--out", other);
    assertThat(puck("loo", other, run).out().lines().map(line -> line.replaceFirst(" .*", "")))
        .containsExactly("", run.toString(), other.toString());
    puck(
        "fit",
        "--data",
        LocalSpark.PENGUINS,
        "--formula",
        "body_mass_g ~ 1",
        "--out",
        other,
        "--overwrite");
    assertRefused(puck("loo", run, other), "342 in");
  }

  private JsonNode record() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("run/run.json").toFile());
  }

  private static void assertRefused(Result result, String message) {
    assertThat(result.code()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("\tat ", "Sampling");
    assertThat(result.out()).isEmpty();
  }

  @Test
  void aFitWritesItsFolderAndSummaryPrintsItAgain() throws IOException {
    Result result = fit(LocalSpark.PENGUINS, "--seed", 1, "--strict");
    assertThat(result.code()).as(result.err()).isZero();
    assertThat(result.out()).startsWith("variable").hasLineCount(9);
    assertThat(result.err())
        .contains("Dropped 11", "sigma ~ student_t(3, 0, 2000) (default)", "chain 4: ", "kernel");
    assertThat(folder.resolve("run").toFile().list())
        .containsExactlyInAnyOrder(
            "summary.csv", "draws", "run.json", "model.json", "report.html", "state", "_SUCCESS");
    JsonNode record = record();
    assertThat(
            Stream.of("/format", "/status", "/seed", "/data/rows", "/settings/chains")
                .map(path -> record.at(path).asText()))
        .containsExactly("1", "converged", "1", "333", "4");
    assertThat(record.at("/passes/sampling").asDouble()).isGreaterThanOrEqualTo(4000);
    assertThat(record.at("/seconds/sample").asDouble()).isPositive();
    Result summary = puck("summary", folder.resolve("run"));
    assertThat(summary.out()).isEqualTo(result.out());
    assertThat(summary.err()).contains("Dropped 11");
  }

  @Test
  void onlyStrictTurnsDoubtIntoAnExitCode() throws IOException {
    assertThat(fit(LocalSpark.PENGUINS, "--draws", 20).code()).isZero();
    assertThat(record().get("status").asText()).isEqualTo("not-converged");
    assertThat(fit(LocalSpark.PENGUINS, "--draws", 20, "--strict").code()).isEqualTo(3);
    assertThat(puck("summary", folder.resolve("run"), "--strict").code()).isEqualTo(3);
  }

  @Test
  void aRepeatReportsOrFinishesAndADifferentCommandIsRefused() throws IOException {
    Result first = fit(LocalSpark.PENGUINS, "--draws", 20);
    Path notes = Files.writeString(folder.resolve("run/draws/_notes.txt"), "mine");
    List<String> lines = new ArrayList<>(Files.readAllLines(Path.of(LocalSpark.PENGUINS)));
    Collections.reverse(lines.subList(1, lines.size()));
    Result repeat =
        fit(Files.write(folder.resolve("reversed.csv"), lines), "--draws", 20, "--chains", 4);
    assertThat(repeat.out()).isEqualTo(first.out());
    assertThat(repeat.err()).contains("finished").doesNotContain("Sampling");

    Files.delete(folder.resolve("run/_SUCCESS"));
    assertRefused(puck("summary", folder.resolve("run")), "did not finish");
    assertThat(fit(LocalSpark.PENGUINS, "--draws", 20).out()).isEqualTo(first.out());

    assertRefused(fit(LocalSpark.PENGUINS, "--draws", 10), "--draws was '20' and is now '10'");
    assertRefused(fit(LocalSpark.PENGUINS, "--draws", 20, "--seed", -1), "--seed was");
    assertRefused(
        fit(Files.write(folder.resolve("fewer.csv"), lines.subList(0, 300)), "--draws", 20),
        "the data have changed");
    assertRefused(fit(LocalSpark.PENGUINS, "--overwrite", "--family", "bernoulli"), "needs 0 or 1");
    assertThat(puck("summary", folder.resolve("run")).out()).isEqualTo(first.out());
    assertThat(fit(LocalSpark.PENGUINS, "--draws", 10, "--overwrite").code()).isZero();
    assertThat(notes).hasContent("mine");
  }

  @Test
  void someoneElsesFileIsNeverOverwritten() throws IOException {
    Path theirs =
        Files.writeString(
            Files.createDirectory(folder.resolve("run")).resolve("summary.csv"), "a\n1\n2\n");
    assertRefused(fit(LocalSpark.PENGUINS, "--overwrite"), "not from a Puck run");
    assertRefused(puck("diagnose", theirs, "--out", folder.resolve("run")), "would be lost");
    assertRefused(
        puck("fit", "--data", theirs, "--formula", "a ~ 1", "--out", theirs), "Cannot write to");
    assertThat(theirs).hasContent("a\n1\n2\n");
  }

  @Test
  void badCommandsExitTwoAndLeaveNothing() {
    assertRefused(puck(), "Missing required subcommand");
    assertRefused(fit(LocalSpark.PENGUINS, "--chain", 2), "--chains");
    assertRefused(fit(LocalSpark.PENGUINS, "--chains", "two"), "--chains");
    assertRefused(fit(LocalSpark.PENGUINS, "--table", "t"), "one of --data and --table");
    assertRefused(
        fit(LocalSpark.PENGUINS, "--prior", "sigm ~ exponential(1)"), "Did you mean 'sigma'?");
    assertRefused(fit(LocalSpark.PENGUINS, "--draws", 100_000_000), "the driver needs a heap of");
    assertRefused(
        puck(
            "fit",
            "--data",
            LocalSpark.PENGUINS,
            "--formula",
            "body_mass_g ~ specie",
            "--out",
            folder),
        "Did you mean 'species'?");
    assertRefused(
        puck(
            "fit",
            "--data",
            LocalSpark.PENGUINS,
            "--model-class",
            "java.lang.String",
            "--out",
            folder),
        "does not implement");
    assertRefused(
        puck("fit", "--table", "absent", "--formula", "y ~ 1", "--out", folder), "--table absent");
    assertRefused(puck("summary", folder), "not a Puck run");
    assertThat(folder).isEmptyDirectory();
    assertThat(puck("fit", "--help").out()).contains("--formula", "Exit codes");
  }

  @Test
  void aJobFileGivesOptionsThatTheCommandLineOverrides() throws IOException {
    LocalSpark.penguins().write().saveAsTable("penguins");
    String yaml =
        """
        table: penguins
        formula: body_mass_g ~ sex
        prior:
          - b ~ normal(0, 9)
          - sigma ~ exponential(0.01)
        draws: 10
        chains: 3
        strict: true
        """;
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"), yaml.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    Result result = puck("fit", "--config", job, "--chains", 2, "--out", folder.resolve("run"));
    assertThat(result.code()).as(result.err()).isEqualTo(3);
    assertThat(result.err())
        .contains("b_sexmale ~ normal(0, 9)", "sigma ~ exponential(0.01)", "2 chains", "10 draws");
    assertRefused(
        puck("fit", "--config", Files.writeString(job, yaml + "sead: 1\n")),
        "line 9: there is no option 'sead'. Did you mean 'seed'?");
    assertRefused(
        puck("fit", "--config", Files.writeString(job, "seed: x\n")),
        "line 1: Invalid value for option '--seed'");
    assertRefused(puck("fit", "--config", Files.writeString(job, "seed: [1\n")), "not valid YAML");
  }

  @Test
  void diagnoseSummarisesStanCsv() throws IOException {
    Path one =
        Files.writeString(
            folder.resolve("1.csv"), "lp__,divergent__,z.1.2\n" + "1,0,1\n2,1,2\n".repeat(10));
    Result result = puck("diagnose", one, one, "--out", folder.resolve("out"), "--strict");
    assertThat(result.code()).isEqualTo(3);
    assertThat(result.err()).contains("20 of 40 transitions (50%) diverged");
    assertThat(Files.readAllLines(folder.resolve("out/summary.csv")))
        .hasSize(3)
        .last()
        .asString()
        .startsWith("\"z[1,2]\",1.5,");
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

  @Test
  void plainHmcOnTwoModesIsNotConvergedAndTemperingIs() throws IOException {
    Path program = LocalSpark.ROOT.resolve("examples/stan/modes.stan");
    Path run = folder.resolve("run");
    Result plain =
        puck("fit", "--stan", program, "--sampler", "hmc", "--seed", 1, "--strict", "--out", run);
    assertThat(plain.code()).isEqualTo(3);
    assertThat(plain.err()).contains("R-hat is above");

    Result tempered =
        puck(
            "fit",
            "--stan",
            program,
            "--tempering",
            1.04,
            "--steps",
            200,
            "--step-size",
            0.3,
            "--metric",
            "unit",
            "--draws",
            4000,
            "--seed",
            1,
            "--strict",
            "--overwrite",
            "--out",
            run);
    assertThat(tempered.code()).as(tempered.err()).isZero();
    Row second =
        Fit.open(LocalSpark.session(), run.toString())
            .summary()
            .where("variable = 'second'")
            .first();
    assertThat(second.<Double>getAs("mean"))
        .isCloseTo(0.5, within(5 * second.<Double>getAs("mcse_mean")));
  }

  @Test
  void variationsComeFromFlagsAndJobFiles() throws IOException {
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"),
            "short-cut: true\nscale: [sigma=10, b_sexmale=40]\nbounds: reflect\n");
    assertThat(fit(LocalSpark.PENGUINS, "--config", job, "--draws", 10).code()).isZero();
    assertThat(record().get("settings").toString())
        .contains("\"short-cut\":\"reverse\"", "{b_sexmale=40.0, sigma=10.0}", "reflect");
    assertThat(
            fit(
                    LocalSpark.PENGUINS,
                    "--integrator",
                    "subset-split",
                    "--window-weights",
                    "2,1",
                    "--persistence",
                    0.2,
                    "--overwrite",
                    "--strict")
                .code())
        .isZero();
    assertRefused(fit(LocalSpark.PENGUINS, "--short-cut", "--window", 2), "only one of");
  }

  @Test
  void anExportIsDiagnosedAsTheRunWas() throws IOException {
    fit(LocalSpark.PENGUINS, "--draws", 300, "--thin", 2);
    Path run = folder.resolve("run");
    Path out = folder.resolve("export");
    assertThat(puck("export", run, "--format", "stan-csv", "--out", out).code()).isZero();
    assertThat(puck("diagnose", out + "/chain-*.csv", "--out", folder.resolve("again")).code())
        .isZero();
    assertThat(Files.readAllLines(folder.resolve("again/summary.csv")))
        .containsAll(
            Files.readAllLines(run.resolve("summary.csv")).stream()
                .map(line -> line.replace(':', '_'))
                .toList());
    assertRefused(puck("export", run, "--out", out), "--overwrite");
    Files.delete(out.resolve("names.txt"));
    assertRefused(puck("export", run, "--out", out, "--overwrite"), "would be lost");
  }
}
