package io.puck.spark.stop;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real signals to the command line's process. */
@EnabledIfSystemProperty(named = "cluster", matches = "true")
@EnabledOnOs(OS.LINUX)
class InterruptionIT {
  @TempDir Path folder;

  /** It would run for minutes. */
  private Child fit(String script, String option) throws IOException {
    return Child.start(
        folder,
        script,
        Map.of("PUCK_MASTER", "local-cluster[1,1,1024]"),
        "fit",
        "--data=" + LocalSpark.PENGUINS,
        "--formula=" + LocalSpark.MASS,
        "--chains=1",
        "--sampler=nuts",
        "--draws=100000000",
        "--thin=100000",
        "--out=run",
        option);
  }

  private boolean has(String prefix) {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.anyMatch(file -> file.getFileName().toString().startsWith(prefix));
    } catch (IOException | UncheckedIOException e) {
      // A file went while the folder was listed.
      return false;
    }
  }

  private static String interrupt(Child child, String signal, int code) throws Exception {
    child.signal(signal);
    String output = child.exit(code);
    assertThat(output).doesNotContain("\tat ", "Exception", "Error", "shut down");
    return output;
  }

  @Test
  void ctrlCKeepsTheCheckpointsAndTheAdviceGoesOnFromThem() throws Exception {
    try (Child child = fit("bin/puck", "--overwrite")) {
      child.await(() -> has("state-"));
      assertThat(interrupt(child, "INT", 130))
          .endsWith(
              """
              Interrupted by Ctrl-C.
              The checkpoints in run are kept. Repeat the command without --overwrite to go on from them.
              """);
    }
    assertThat(has(".lock")).isFalse();
    assertThat(folder.resolve("run/_SUCCESS")).doesNotExist();
    try (Child child = fit("bin/puck", "--max-time=1h")) {
      child.await(() -> child.output().contains("Going on from the checkpoints."));
    }
  }

  @Test
  void sigtermEndsAJobOnExecutors() throws Exception {
    try (Child child = fit("deploy/local-cluster", "--seed=1")) {
      child.await(() -> has("state-"));
      assertThat(interrupt(child, "TERM", 143))
          .contains("Interrupted by SIGTERM.", "are kept. Repeat the command to go on from them.");
    }
    assertThat(has(".lock")).isFalse();
  }

  @Test
  void interruptedPredictionsLeaveNoOutput() throws Exception {
    try (Child child =
        Child.start(
            folder,
            "bin/puck",
            Map.of(),
            "fit",
            "--data=" + LocalSpark.PENGUINS,
            "--formula=body_mass_g ~ flipper_length_mm",
            "--out=run")) {
      child.exit(0);
    }
    Files.write(
        folder.resolve("new.csv"),
        Stream.concat(
                Stream.of("flipper_length_mm"),
                IntStream.range(0, 1_000_000).mapToObj(i -> "200." + i))
            .toList());
    try (Child child =
        Child.start(
            folder, "bin/puck", Map.of(), "predict", "run", "--data=new.csv", "--out=scored.csv")) {
      child.await(() -> has("attempt_"));
      assertThat(interrupt(child, "INT", 130))
          .contains("Interrupted by Ctrl-C.", "Repeat the command to start again.");
    }
    assertThat(folder.resolve("scored.csv")).doesNotExist();
    assertThat(folder.resolve("run/_SUCCESS")).exists();
  }
}
