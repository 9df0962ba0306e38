package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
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
            """
            #include /pre/data.stan
            #include parameters.stan
            model { profile("rows") { y ~ normal(mu, 1); } }
            """);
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
    assertRefused(puck("check", model, paths, "--data", write("d.csv", "x\n1\n2\n")), "No column");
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

  @Test
  void generatedQuantitiesComeFromTheStoredDrawsAndTheNewRows() throws IOException {
    String shared = "parameters { real<lower=0> mu; simplex[2] s; }";
    Path fitted =
        write("fit.stan", "data { int N; vector[N] y; }" + shared + "model { y ~ normal(mu, 1); }");
    Path model =
        write(
            "new.stan",
            "data { int N; vector[N] x; }"
                + shared
                + "generated quantities { vector[N] m = mu * s[2] * x; real e = std_normal_rng();"
                + " }");
    Path training = write("d.csv", "g,y\na,1\nb,9\na,2\nb,8\nc,5\n");
    Path fresh = write("new.csv", "g,x\nb,2\na,3\nb,5\n");
    for (String by : List.of("--seed=1", "--by=g")) {
      Path run = folder.resolve(by);
      Path out = folder.resolve("out");
      assertThat(
              puck("fit", "--stan", fitted, "--data", training, "--draws=200", by, "--out", run)
                  .code())
          .isZero();
      Result result =
          puck("generate", run, "--stan", model, "--data", fresh, "--out", out, "--overwrite");
      assertThat(result.code()).as(result.err()).isZero();
      boolean grouped = by.equals("--by=g");
      Dataset<Row> answer =
          LocalSpark.session().read().parquet(out.toString()).where(grouped ? "g = 'b'" : "true");
      Row expected =
          LocalSpark.unsplit()
              .read()
              .parquet(run.resolve("draws").toString())
              .where(grouped ? "g = 'b'" : "true")
              .selectExpr("avg(5 * mu * `s[2]`)")
              .first();
      assertThat(
              answer
                  .where(grouped ? "variable = 'm[2]'" : "variable = 'm[3]'")
                  .first()
                  .<Double>getAs("mean"))
          .isCloseTo(expected.getDouble(0), within(1e-10));
      assertThat(answer.where("variable = 'e'").first().<Double>getAs("sd"))
          .isCloseTo(1, within(0.13));
      assertThat(
              puck(
                      "generate",
                      run,
                      "--stan",
                      model,
                      "--data",
                      fresh,
                      "--save=e",
                      "--as-draws",
                      "--ndraws=3")
                  .out())
          .hasLineCount(grouped ? 7 : 4);
      assertRefused(
          puck(
              "generate",
              run,
              "--stan",
              write("other.stan", Files.readString(model).replace("[2] s", "[3] s")),
              "--data",
              fresh),
          "s[3], of which the run has no draws");
      assertRefused(
          puck("generate", run, "--stan", model, "--data", write("gap.csv", "g,x\na,1\na,\n")),
          "has missing values");
    }
    assertRefused(
        puck(
            "generate",
            folder.resolve("--by=g"),
            "--stan",
            model,
            "--data",
            write("z.csv", "g,x\nz,1\n")),
        "no draws for the group 'z'");
  }
}
