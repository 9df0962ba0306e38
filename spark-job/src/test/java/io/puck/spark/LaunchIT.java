package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * The built jar in real processes: the launcher, and spark-submit with separate executors. They
 * take minutes, and run under -Dcluster=true, as in CI.
 */
@EnabledIfSystemProperty(named = "cluster", matches = "true")
class LaunchIT {
  @TempDir Path folder;

  private record Result(int code, String output) {}

  private Result run(String script, Map<String, String> environment, String... arguments)
      throws IOException, InterruptedException {
    Path log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(
                Stream.concat(
                        Stream.of(LocalSpark.ROOT.resolve(script).toString()),
                        Arrays.stream(arguments))
                    .toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().putAll(environment);
    Process process = builder.start();
    if (!process.waitFor(5, TimeUnit.MINUTES)) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    return new Result(process.waitFor(), Files.readString(log));
  }

  private String succeed(String script, Map<String, String> environment, String... arguments)
      throws IOException, InterruptedException {
    Result result = run(script, environment, arguments);
    assertThat(result.code()).as(result.output()).isZero();
    assertThat(result.output()).doesNotContain(" INFO ", "Exception");
    return result.output();
  }

  private void assertSameDraws(String run, String other) {
    assertThat(folder.resolve(run + "/summary.csv"))
        .hasSameBinaryContentAs(folder.resolve(other + "/summary.csv"));
    assertThat(draws(run)).hasSize(4000).isEqualTo(draws(other));
  }

  private List<Row> draws(String run) {
    return Fit.open(LocalSpark.unsplit(), folder.resolve(run).toString())
        .draws()
        .orderBy("chain", "draw")
        .collectAsList();
  }

  private static String[] visits(String out) {
    return new String[] {
      "fit",
      "--config",
      LocalSpark.ROOT.resolve("conf/randhie.yaml").toString(),
      "--data",
      LocalSpark.ROOT.resolve("examples/randhie.csv").toString(),
      "--formula",
      "mdvis ~ scale(disea) * factor(idp) + lpi",
      "--out",
      out
    };
  }

  @Test
  void separateExecutorsGiveTheDrawsOfOneLocalCore() throws IOException, InterruptedException {
    assertThat(
            succeed(
                "bin/puck", Map.of("PUCK_JAVA_OPTS", "-Dspark.master=local[1]"), visits("local")))
        .contains("vector kernel", "Converged");
    String submit =
        "--conf spark.kryo.registrationRequired=true --conf spark.sql.files.maxPartitionBytes=100k";
    assertThat(succeed("deploy/local-cluster", Map.of("PUCK_SUBMIT", submit), visits("cluster")))
        .contains("All chains ran on the vector kernel");
    assertSameDraws("cluster", "local");
  }

  @Test
  void aStanProgramGivesTheSameDrawsOnExecutors() throws IOException, InterruptedException {
    String program = LocalSpark.ROOT.resolve("examples/stan/penguins.stan").toString();
    Function<String, String[]> fit =
        out ->
            new String[] {
              "fit", "--stan", program, "--data", LocalSpark.PENGUINS, "--seed", "1", "--out", out
            };
    assertThat(succeed("bin/puck", Map.of(), fit.apply("local")))
        .contains("N = 342", "typical[3]", "Converged");
    // Its draws are more than the driver may collect.
    assertThat(
            succeed(
                "deploy/local-cluster",
                Map.of(
                    "PUCK_SUBMIT",
                    "--conf spark.kryo.registrationRequired=true --conf"
                        + " spark.driver.maxResultSize=300k"),
                fit.apply("cluster")))
        .contains("so the executors write them");
    assertSameDraws("cluster", "local");
  }

  @Test
  void theExampleModelRunsUnderTheLauncherAndOnExecutors()
      throws IOException, InterruptedException {
    String classes = folder.resolve("classes").toString();
    String source = LocalSpark.ROOT.resolve("examples/model/Saturation.java").toString();
    assertThat(
            ToolProvider.getSystemJavaCompiler()
                .run(
                    null,
                    null,
                    null,
                    "-Xlint:all",
                    "-Werror",
                    "-cp",
                    "target/puck.jar",
                    "-d",
                    classes,
                    source))
        .isZero();
    String jar = jar(classes);
    Function<String, String[]> fit =
        out ->
            new String[] {
              "fit",
              "--model-class",
              "Saturation",
              "--data",
              LocalSpark.PENGUINS,
              "--seed",
              "1",
              "--out",
              out
            };
    assertThat(succeed("bin/puck", Map.of("PUCK_CLASSPATH", jar), fit.apply("local")))
        .contains("agrees with finite differences", "steepest_grams_per_mm", "Converged");
    succeed(
        "deploy/local-cluster",
        Map.of(
            "PUCK_SUBMIT",
            "--jars "
                + jar
                + " --conf spark.serializer=org.apache.spark.serializer.JavaSerializer"),
        fit.apply("cluster"));
    assertSameDraws("cluster", "local");
  }

  private String jar(String classes) {
    String jar = folder.resolve("model.jar").toString();
    assertThat(
            java.util.spi.ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", jar, "-C", classes, "."))
        .isZero();
    return jar;
  }

  @Test
  void dataTooLargeForTheHeapIsRefusedWithTheSizeThatItNeeds()
      throws IOException, InterruptedException {
    Files.write(
        folder.resolve("tall.csv"),
        Stream.concat(
                Stream.of("y,a,b,c,d,e,f,g,h"),
                IntStream.range(0, 200_000).mapToObj(i -> "1" + ("," + i % 7).repeat(8)))
            .toList());
    Result result =
        run(
            "bin/puck",
            Map.of("PUCK_MEMORY", "600m"),
            "fit",
            "--data",
            "tall.csv",
            "--formula",
            "y ~ a*b*c*d*e*f*g*h",
            "--layout",
            "broadcast",
            "--out",
            "run");
    assertThat(result.code()).as(result.output()).isEqualTo(2);
    assertThat(result.output()).contains("The model's data take 391 MB", "PUCK_MEMORY=1g");
  }
}
