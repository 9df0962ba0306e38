package io.puck.bench.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class OracleTest {
  private static void checkThrowing(RuntimeException fault) throws IOException {
    new Oracle(
            "line \\d+",
            input -> {
              throw fault;
            })
        .check(new byte[0]);
  }

  private static String expanded(String input) {
    return new String(Repeats.expand(input.getBytes(UTF_8)), UTF_8);
  }

  @Test
  void onlyARefusalWithAPlacePasses() {
    assertThatCode(() -> checkThrowing(new BadInputException("line 3: no")))
        .doesNotThrowAnyException();
    assertThatThrownBy(() -> checkThrowing(new BadInputException("no")))
        .isInstanceOf(AssertionError.class);
    assertThatThrownBy(() -> checkThrowing(new IllegalStateException("line 3: no")))
        .isInstanceOf(IllegalStateException.class);
  }

  @Test
  void repeatsAreExpandedUpToALength() {
    assertThat(expanded("a\0161bc\017d")).isEqualTo("abcbcbcd");
    assertThat(expanded("a\0161bc")).isEqualTo("a\0161bc");
    assertThat(expanded("\0169abcdefgh\017!")).hasSize(65_536 + 1).endsWith("h!");
  }
}
