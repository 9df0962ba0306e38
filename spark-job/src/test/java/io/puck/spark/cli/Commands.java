package io.puck.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.LocalSpark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Runs commands in this JVM, and catches what they print. */
abstract class Commands {
  @TempDir Path folder;

  record Result(int code, String out, String err) {}

  @BeforeAll
  static void startSpark() {
    LocalSpark.session();
  }

  static Result puck(Object... arguments) {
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

  Result fit(Object data, Object... more) {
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

  JsonNode record() throws IOException {
    return new ObjectMapper().readTree(folder.resolve("run/run.json").toFile());
  }

  static void assertRefused(Result result, String message) {
    assertThat(result.code()).as(result.err()).isEqualTo(2);
    assertThat(result.err()).contains(message).doesNotContain("\tat ", "Sampling");
    assertThat(result.out()).isEmpty();
  }
}
