package io.puck.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

class ConfigFileTest {
  private static CommandSpec read(String yaml) throws IOException {
    CommandLine command = new CommandLine(new FitCommand());
    command.parseArgs();
    ConfigFile.apply(
        "job.yaml", new ByteArrayInputStream(yaml.getBytes(UTF_8)), command.getCommandSpec());
    return command.getCommandSpec();
  }

  private static Object value(CommandSpec fit, String option) {
    return fit.findOption(option).getValue();
  }

  @Test
  void aQuotedEmptyStringIsAValue() throws IOException {
    CommandSpec fit = read("by: ''\nsave: \"\"\nprior: [a, '']");
    assertThat(value(fit, "by")).isEqualTo("");
    assertThat(value(fit, "save")).isEqualTo(List.of(""));
    assertThat(value(fit, "prior")).isEqualTo(List.of("a", ""));
  }

  @Test
  void eachEntryKeepsItsOwnValues() throws IOException {
    CommandSpec fit = read("save: a,b\nscale: [x=2]\nprior: [&p c, *p]\nstrict: true\nchains: 2");
    assertThat(value(fit, "save")).isEqualTo(List.of("a", "b"));
    assertThat(value(fit, "scale")).isEqualTo(Map.of("x", 2.0));
    assertThat(value(fit, "prior")).isEqualTo(List.of("c", "c"));
    assertThat(value(fit, "strict")).isEqualTo(true);
    assertThat(value(fit, "chains")).isEqualTo(2);
  }

  @Test
  void aSurrogatePairMayStandAnywhere() throws IOException {
    for (int before = 1015; before < 1025; before++) {
      String value = "a".repeat(before) + Character.toString(0x1f600);
      assertThat(value(read("by: " + value), "by")).isEqualTo(value);
    }
  }

  static Stream<Arguments> faults() {
    return Stream.of(
        Arguments.of("expected one value", "by:"),
        Arguments.of("expected one value", "by: |"),
        Arguments.of("is not an int", "chains: ''"),
        Arguments.of("column 6: this is not valid YAML", "by: a: b"),
        Arguments.of("flow sequence from line 2", "by: [a"),
        Arguments.of("column 6: this is not valid YAML: it holds the character U+0001", "by: a\1"),
        Arguments.of("not valid YAML", "by: \"\\U99999999\""),
        Arguments.of("undefined alias", "by: *a"),
        Arguments.of("nested more than 20 deep", "by: " + "[".repeat(100_000)),
        Arguments.of("nested more than 20 deep", "by: " + "{a: ".repeat(100_000)),
        Arguments.of("expected one value", "by: &a {!!merge <<: *a}"),
        Arguments.of(
            "larger than 1 MB", "prior: [&a " + "a".repeat(500_000) + ",*a".repeat(20_000) + "]"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("faults")
  void aFaultHasItsLine(String message, String secondLine) {
    assertThatThrownBy(() -> read("seed: 1\n" + secondLine))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("In job.yaml, line 2")
        .hasMessageContaining(message);
  }
}
