package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class StanCommandsTest extends Commands {
  private Path write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void checkFindsIncludesBindsDataAndTimesProfiles() throws IOException {
    write("model/pre/data.stan", "data { int N; vector[N] y; }");
    write("library/parameters.stan", "parameters { real mu; }");
    Path model =
        write(
            "model/m.stan",
            "#include /pre/data.stan\n"
                + "#include parameters.stan\n"
                + "model { profile(\"rows\") { y ~ normal(mu, 1); } }");
    String paths = "--include-paths=" + folder.resolve("library");
    assertRefused(puck("check", model), "--include-paths");
    assertThat(puck("check", model, paths).out()).contains("Give --data");
    assertThat(
            puck(
                    "check",
                    model,
                    paths,
                    "--data",
                    write("d.R", "N <- 2\ny <- c(1, 3)"),
                    "--init",
                    write("i.R", "mu <- 1"))
                .out())
        .contains("1 unconstrained", "log density is -2.0", "profile 'rows'");
    assertRefused(puck("check", model, paths, "--data", write("d.csv", "x\n1\n2\n")), "no column");
  }

  @Test
  void eachChainStartsFromItsOwnFile() throws IOException {
    Path model =
        write("m.stan", "parameters { real x; } model { x ~ normal(100 * round(x / 100), 1); }");
    write("init/1.json", "{\"x\": 100}");
    write("init/2.R", "x <- 200");
    write("init/10.json", "{\"x\": 300}");
    Path run = folder.resolve("run");
    assertThat(
            puck(
                    "fit",
                    "--stan",
                    model,
                    "--init",
                    folder.resolve("init/*"),
                    "--sampler=langevin",
                    "--step-size=0.1",
                    "--warmup=0",
                    "--draws=20",
                    "--out",
                    run)
                .code())
        .isZero();
    assertThat(
            LocalSpark.session()
                .read()
                .parquet(run.resolve("draws").toString())
                .where("draw = 1")
                .orderBy("chain")
                .collectAsList()
                .stream()
                .map(row -> Math.round(row.<Double>getAs("x") / 100)))
        .containsExactly(1L, 2L, 3L, 1L);
  }
}
