package io.puck.spark.chains;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private static String shown(boolean terminal) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Progress progress =
        new Progress(new PrintStream(bytes, true, UTF_8), terminal, 2, 100, 200)) {
      progress.update(0, 60);
      progress.show();
      progress.update(0, 61);
      progress.show();
      progress.update(0, 300);
      progress.update(1, 150);
    }
    return bytes.toString(UTF_8);
  }

  @Test
  void aLogGetsPlainLinesAtEachTenth() {
    assertThat(shown(false).lines())
        .containsExactly(
            "chain 1: 60/300 (20%) warm-up",
            "chain 1: 300/300 (100%) done", "chain 2: 150/300 (50%) sampling");
  }

  @Test
  void aTerminalGetsBarsThatAreRedrawn() {
    assertThat(shown(true))
        .contains("waiting", "\033[A\033[A")
        .endsWith("chain  2 [" + "#".repeat(15) + ".".repeat(15) + "] 150/300 (50%) sampling\n");
  }
}
