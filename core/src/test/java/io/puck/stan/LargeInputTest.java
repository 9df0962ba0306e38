package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.stan.runtime.Declared;
import io.puck.stan.syntax.Block;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Programs and data that press on a limit of the JVM, or on the time that reading them takes. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LargeInputTest {
  private static String each(int count, String separator, IntFunction<String> part) {
    return IntStream.range(0, count).mapToObj(part).collect(Collectors.joining(separator));
  }

  @Test
  void aFunctionMayTakeTheMostArgumentsAsParameters() {
    String call = "f(" + each(100, ",", i -> "x[" + (i + 1) + "]") + ")";
    Target target =
        Programs.target(
            "functions { real f("
                + each(100, ",", i -> "real a" + i)
                + ") { return "
                + each(100, "+", i -> i + " * a" + i)
                + "; } } parameters { vector[100] x; } model { target += "
                + call.replace("x[100]", call)
                + "; }");
    double[] gradient = new double[100];
    target.logDensity(new double[100], gradient);
    assertThat(gradient)
        .containsExactly(
            IntStream.range(0, 100).mapToDouble(i -> i < 99 ? 100 * i : 99 * 99).toArray());
  }

  @Test
  void nestedTemporariesAreCheckedOnceForBeingData() {
    String program =
        "functions { real f(data real a) { return a; } } transformed data { real d = 0; }"
            + " parameters { real x; } model { target += f("
            + "sd({d, ".repeat(60)
            + "%s"
            + "})".repeat(60)
            + "); }";
    assertThat(Programs.logDensity(Programs.target(program.formatted("d")), 1)).isZero();
    assertThatThrownBy(() -> Programs.compile(program.formatted("x")))
        .hasMessageContaining("must be data");
  }

  @Test
  void aGradientFollowsALongChainOfAssignmentsWrittenBackwards() {
    Target target =
        Programs.target(
            "parameters { real x; } model { real "
                + each(1001, ",", i -> "a" + i + " = 0")
                + "; for (turn in 0:1000) {"
                + each(1000, "", i -> "a" + i + " = a" + (i + 1) + ";")
                + "a1000 = 3 * x; } target += a0; }");
    double[] gradient = new double[1];
    assertThat(target.logDensity(new double[] {2}, gradient)).isEqualTo(6);
    assertThat(gradient).containsExactly(3);
  }

  @Test
  void aPrintIsFoundThroughACycleOfCalls() {
    String functions =
        "int f(int n) { int m = n > 0 ? g(n - 1) : 0; print(n); return m; }"
            + " int g(int n) { return f(n); }";
    assertThat(Programs.printed(functions, "int a = f(0); for (i in 1:2) a = g(0);"))
        .isEqualTo("0\n0\n0");
  }

  static Stream<Arguments> tooLarge() {
    String names = each(5000, ",", i -> "a" + i);
    return Stream.of(
        Arguments.of(
            "repeat these sizes", "model { vector[1" + "+1".repeat(1999) + "] " + names + "; }"),
        Arguments.of(
            "at most 200 functions can share a name",
            "functions {"
                + each(
                    256,
                    "",
                    i ->
                        "void f(array[%s] int a, array[%s] int b) {}"
                            .formatted(",".repeat(i / 16), ",".repeat(i % 16)))
                + "}"),
        Arguments.of(
            "too large to compile",
            "functions { void f() { real "
                + names
                + ";"
                + each(5000, "", i -> "a" + i + " = 1;")
                + "f(); } } model { f(); }"),
        Arguments.of(
            "too large to compile",
            "model { print({" + each(33_000, ",", i -> i + ".5") + "}); }"));
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("tooLarge")
  void aProgramThatIsTooLargeIsRefusedAtAPlace(String message, String program) {
    assertThatThrownBy(() -> Programs.compile(program))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("In test.stan, line 1, column ")
        .hasMessageContaining(message);
  }

  static Stream<Named<String>> beyondTheLimitsOfJson() {
    return Stream.of(
        Named.of("nested arrays", "\"y\": " + "[".repeat(5000)),
        Named.of("nested objects", "\"other\": " + "{\"a\":".repeat(5000)),
        Named.of("a long number", "\"y\": " + "1".repeat(5000) + "}"));
  }

  @ParameterizedTest
  @MethodSource("beyondTheLimitsOfJson")
  void dataBeyondALimitAreRefusedAtAPlace(String entry) {
    List<Declared> variables = Programs.compile("data { real y; }").declared(Block::isData);
    assertThatThrownBy(() -> Programs.values("{\n" + entry, variables))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("In data.json, line 2, column ");
  }
}
