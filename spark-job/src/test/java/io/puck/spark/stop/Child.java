package io.puck.spark.stop;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** One of the project's scripts, run in a folder. Closing it kills whatever is left of it. */
record Child(Process process, Path log) implements AutoCloseable {
  private static final long PATIENCE_MINUTES = 5;

  static Child start(Path folder, String script, Map<String, String> variables, String... arguments)
      throws IOException {
    // A test run that is itself in the background would pass on its deafness to Ctrl-C.
    List<String> command = new ArrayList<>(List.of("env", "--default-signal=INT"));
    command.add(LocalSpark.ROOT.resolve(script).toString());
    command.addAll(List.of(arguments));
    Path log = Files.createTempFile(folder, "output", ".log");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().remove("SPARK_HOME");
    builder.environment().putAll(variables);
    return new Child(builder.start(), log);
  }

  void await(Callable<Boolean> condition) throws Exception {
    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(PATIENCE_MINUTES);
    while (!condition.call()) {
      assertThat(process.isAlive() && System.nanoTime() < deadline).as(output()).isTrue();
      Thread.sleep(20);
    }
  }

  void signal(String name) throws IOException, InterruptedException {
    assertThat(
            new ProcessBuilder("bash", "-c", "kill -" + name + " " + process.pid())
                .start()
                .waitFor())
        .isZero();
  }

  /** Waits for this exit code, and returns all that was printed. */
  String exit(int code) throws IOException, InterruptedException {
    assertThat(process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES)).as(output()).isTrue();
    assertThat(process.exitValue()).as(output()).isEqualTo(code);
    return output();
  }

  String output() throws IOException {
    return Files.readString(log);
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly().onExit().join();
  }
}
