package io.puck.spark.stop;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Heaps that really run out, in each way of starting Puck. */
@EnabledIfSystemProperty(named = "cluster", matches = "true")
class OutOfMemoryIT {
  private static String models;

  @TempDir Path folder;

  @BeforeAll
  static void packModels(@TempDir Path shared) {
    models = shared.resolve("models.jar").toString();
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(System.out, System.err, "cf", models, "-C", "target/test-classes", "io"))
        .isZero();
  }

  private String run(int code, String script, Map<String, String> variables, String... arguments)
      throws IOException, InterruptedException {
    try (Child child = Child.start(folder, script, variables, arguments)) {
      return child.exit(code);
    }
  }

  private String fail(String script, Map<String, String> variables, Class<?> model)
      throws IOException, InterruptedException {
    String output =
        run(
            1,
            script,
            variables,
            "fit",
            "--model-class=" + model.getName(),
            "--data=" + LocalSpark.PENGUINS,
            "--chains=1",
            "--out=run");
    assertThat(output)
        .containsOnlyOnce("Error: Out of memory")
        .doesNotContain("\tat ", "Exception", "shut down");
    return output;
  }

  private String launch(Class<?> model) throws IOException, InterruptedException {
    String output =
        fail("bin/puck", Map.of("PUCK_MEMORY", "600m", "PUCK_CLASSPATH", models), model);
    assertThat(output).contains("Set PUCK_MEMORY=2g").doesNotContain("spark-submit");
    return output;
  }

  private String submit(Class<?> model) throws IOException, InterruptedException {
    return fail(
        "deploy/local-cluster",
        Map.of(
            "PUCK_MASTER",
            "local-cluster[1,1,600]",
            "PUCK_SUBMIT",
            "--conf spark.executor.memory=600m --conf spark.task.maxFailures=1 --jars " + models),
        model);
  }

  @Test
  void manyLevelsAreRefusedBeforeSampling() throws IOException, InterruptedException {
    Files.write(
        folder.resolve("ids.csv"),
        Stream.concat(
                Stream.of("y,id"),
                IntStream.range(0, 400_000).mapToObj(i -> (i / 2 % 11 + i % 7) + ",u" + i / 2))
            .toList());
    assertThat(
            run(
                2,
                "bin/puck",
                Map.of("PUCK_MEMORY", "700m", "PUCK_JAVA_OPTS", "-Dspark.master=local[2]"),
                "fit",
                "--data=ids.csv",
                "--formula=y ~ (1 | id)",
                "--out=run"))
        .containsPattern("The model has 200,0\\d\\d variables")
        .contains("Set PUCK_MEMORY=4g", "--thin")
        .doesNotContain("Sampling");
    assertThat(folder.resolve("run")).doesNotExist();
  }

  @Test
  void aHeapInWhichSparkCannotStart() throws IOException, InterruptedException {
    assertThat(
            fail(
                "bin/puck",
                Map.of("PUCK_MEMORY", "400m", "PUCK_CLASSPATH", models),
                Glutton.InTask.class))
        .contains("Set PUCK_MEMORY=1g");
  }

  @Test
  void onTheDriver() throws IOException, InterruptedException {
    assertThat(launch(Glutton.OnDriver.class)).contains("Nothing had been saved yet");
  }

  @Test
  void inALocalTask() throws IOException, InterruptedException {
    assertThat(launch(Glutton.InTask.class)).contains("The checkpoints in run are kept");
    assertThat(folder.resolve("run/run.json")).content().contains("\"failed\"", "Out of memory");
  }

  @Test
  void onAThreadThatNobodyWatches() throws IOException, InterruptedException {
    assertThat(launch(Glutton.InBackground.class)).contains("The checkpoints in run are kept");
  }

  @Test
  void onAnExecutor() throws IOException, InterruptedException {
    assertThat(submit(Glutton.InTask.class))
        .contains("an executor's heap of 600 MB", "Give spark-submit --executor-memory 2g")
        .doesNotContain("PUCK_MEMORY");
  }

  @Test
  void onAnExecutorThatIsKilledForIt() throws IOException, InterruptedException {
    assertThat(submit(Glutton.Killed.class))
        .contains("most likely", "--conf spark.executor.memoryOverhead=1g");
  }

  @Test
  void aNotebookKeepsItsSession() throws IOException, InterruptedException {
    assertThat(
            run(
                0,
                "deploy/local-cluster",
                Map.of(
                    "JDK_JAVA_OPTIONS",
                    "-Xmx600m",
                    "PUCK_MASTER",
                    "local[2]",
                    "PUCK_SUBMIT",
                    "--class " + Notebook.class.getName() + " --jars " + models),
                LocalSpark.PENGUINS))
        .containsPattern("Caught: Out of memory.*Restart Spark with spark.driver.memory=2g")
        .contains("The session counts 7 rows.");
  }
}
