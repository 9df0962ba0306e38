package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The commands that work on draws. */
class LaterCommandsTest extends Commands {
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
            line -> assertThat(line).isEqualTo("8,Adelie,NA,male,-5,,,,,,"));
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
