package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CommandLineTest extends Commands {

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
        .containsExactly("2", "converged", "1", "333", "4");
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
}
