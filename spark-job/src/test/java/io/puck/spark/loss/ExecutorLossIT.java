package io.puck.spark.loss;

import static io.puck.spark.loss.Scenarios.ROWS;
import static io.puck.spark.loss.Scenarios.SCORED_ROWS;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.LocalSpark;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.spi.ToolProvider;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Kills one of two executors in each phase that passes over a shuffled DataFrame. Spark then
 * computes the lost rows again, in another order or in other partitions.
 */
@EnabledIfSystemProperty(named = "cluster", matches = "true")
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExecutorLossIT {
  @TempDir static Path folder;

  private static Process driver;
  private static BufferedReader answers;

  @BeforeAll
  static void startCluster() throws IOException {
    Path jar = folder.resolve("scenarios.jar");
    assertThat(
            ToolProvider.findFirst("jar")
                .orElseThrow()
                .run(
                    System.out,
                    System.err,
                    "cf",
                    jar.toString(),
                    "-C",
                    "target/test-classes",
                    "io"))
        .isZero();
    ProcessBuilder builder =
        new ProcessBuilder(LocalSpark.ROOT.resolve("deploy/local-cluster").toString())
            .directory(folder.toFile())
            .redirectError(folder.resolve("driver.log").toFile());
    builder.environment().remove("SPARK_HOME");
    builder
        .environment()
        .put("PUCK_SUBMIT", "--class " + Scenarios.class.getName() + " --jars " + jar);
    driver = builder.start();
    answers = driver.inputReader(UTF_8);
  }

  @AfterAll
  static void stopCluster() throws IOException, InterruptedException {
    driver.getOutputStream().close();
    if (!driver.waitFor(30, TimeUnit.SECONDS)) {
      driver.descendants().forEach(ProcessHandle::destroyForcibly);
      driver.destroyForcibly().waitFor();
    }
  }

  private static Outcome survive(String scenario) throws IOException {
    driver.getOutputStream().write((scenario + "\n").getBytes(UTF_8));
    driver.getOutputStream().flush();
    String answer = answers.readLine();
    String log = Files.readString(folder.resolve("driver.log"));
    assertThat(answer).as(log.substring(Math.max(0, log.length() - 5000))).isNotNull();
    Outcome outcome = new ObjectMapper().readValue(answer, Outcome.class);
    assertThat(outcome.atKill()).as("the kill, in %s", outcome).isNotNull();
    assertThat(outcome.failure()).withFailMessage(outcome::failure).isNull();
    return outcome;
  }

  private static void assertKilledBetweenBatches(Outcome outcome) {
    assertThat(outcome.atKill().rowsRead()).isGreaterThanOrEqualTo(ROWS);
    assertThat(outcome.atKill().batches()).isBetween(1, outcome.atEnd().batches() - 1);
    assertRowsWereLost(outcome);
  }

  private static void assertRowsWereLost(Outcome outcome) {
    assertThat(outcome.atEnd().rowsRead()).isGreaterThan(outcome.atKill().rowsRead());
  }

  private static void assertClose(Outcome outcome, double percent) {
    assertThat(outcome.actual()).containsOnlyKeys(outcome.expected().keySet());
    outcome
        .expected()
        .forEach(
            (name, figure) ->
                assertThat(outcome.actual().get(name))
                    .as(name)
                    .isCloseTo(figure, withinPercentage(percent)));
  }

  @Test
  void duringTheRead() throws IOException {
    Outcome outcome = survive("read");
    assertThat(outcome.atKill().rowsRead()).isBetween(1L, ROWS - 1L);
    assertThat(outcome.atKill().batches()).isZero();
    assertThat(outcome.actual()).isEqualTo(outcome.expected());
  }

  @Test
  void duringTheGather() throws IOException {
    Outcome outcome = survive("gather");
    assertKilledBetweenBatches(outcome);
    assertThat(outcome.actual()).isEqualTo(outcome.expected());
  }

  @Test
  void duringTheGatherOfRowsThatThenChangePartitions() throws IOException {
    Outcome outcome = survive("gather-moved");
    assertKilledBetweenBatches(outcome);
    assertThat(outcome.actual()).isEqualTo(outcome.expected());
  }

  @Test
  void duringPredict() throws IOException {
    Outcome outcome = survive("predict");
    assertThat(outcome.atKill().rowsWritten()).isBetween(1L, SCORED_ROWS - 1L);
    assertThat(outcome.actual())
        .containsEntry("n", (double) SCORED_ROWS)
        .containsEntry("ids", (double) SCORED_ROWS)
        .isEqualTo(outcome.expected());
  }

  @Test
  void duringLoo() throws IOException {
    Outcome outcome = survive("loo");
    assertKilledBetweenBatches(outcome);
    // One row in place of another moves the sum by about 1e-5 percent.
    assertClose(outcome, 1e-8);
  }

  @Test
  void whileShardsAreSampled() throws IOException {
    Outcome outcome = survive("sharded");
    assertThat(outcome.atKill().rowsRead()).isGreaterThanOrEqualTo(ROWS);
    assertRowsWereLost(outcome);
    // The seed is the same, so only the order of summation differs.
    assertClose(outcome, 1e-2);
  }

  /** The rows that are drawn depend on their order, so these come through no shuffle. */
  @Test
  void whileRowsAreSubsampled() throws IOException {
    Outcome outcome = survive("subsampled");
    assertRowsWereLost(outcome);
    assertThat(outcome.actual()).isEqualTo(outcome.expected());
  }

  @Test
  void whileGroupsAreFitted() throws IOException {
    Outcome outcome = survive("by");
    assertThat(outcome.atKill().rowsRead()).isGreaterThanOrEqualTo(ROWS);
    assertRowsWereLost(outcome);
    assertThat(outcome.actual()).isEqualTo(outcome.expected());
  }
}
