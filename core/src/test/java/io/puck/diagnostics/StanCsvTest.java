package io.puck.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StanCsvTest {
  private static StanCsv read(String text) throws IOException {
    return StanCsv.read("c.csv", new BufferedReader(new StringReader(text)));
  }

  @Test
  void aChainMayHaveVeryManyColumns() throws IOException {
    String header =
        IntStream.range(0, 20_000).mapToObj(i -> "z." + i).collect(Collectors.joining(","));
    StanCsv chain = read(header + "\n" + header.replace("z.", ""));
    assertThat(chain.names()).hasSize(20_000).endsWith("z[19999]");
    assertThat(chain.columns()[19_999]).containsExactly(19_999);
  }

  @ParameterizedTest
  @ValueSource(strings = {",", ";", "\t", "|"})
  void quotesMayHoldSeparatorsAndQuotes(String separator) throws IOException {
    StanCsv chain = read("\"z[1,2]\"_ \"a\"\"b\" _c\n1_\"2\"_ 3".replace("_", separator));
    assertThat(chain.names()).containsExactly("z[1,2]", "a\"b", "c");
    assertThat(chain.columns()).isDeepEqualTo(new double[][] {{1}, {2}, {3}});
  }

  @Test
  void aQuoteInsideANumberIsRefused() {
    assertThatThrownBy(() -> read("a,b\n1\"2,3")).hasMessageContaining("line 2: column 'a' holds");
  }
}
