package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Values from stanli, mpmath, SciPy and NumPy, which {@code bench/python/run stan_functions.py}
 * writes.
 */
class FunctionValuesTest {
  static List<String> lines() throws IOException {
    return Files.readAllLines(Path.of("src/test/resources/stan/function-values.txt"));
  }

  static Stream<String> cases() throws IOException {
    return lines().stream().skip(1);
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("cases")
  void theValueIsRightAndTheGradientIsItsSlope(String line) throws IOException {
    double[] point =
        Pattern.compile(" ")
            .splitAsStream(lines().get(0))
            .mapToDouble(Double::parseDouble)
            .toArray();
    double expected = Double.parseDouble(line.substring(0, line.indexOf(' ')));
    Target target = Programs.target(line.substring(line.indexOf(' ')));
    assertThat(Programs.logDensity(target, point))
        .as(line.replaceFirst(".*real value = ", "") + target.lastRejection())
        .isCloseTo(expected, within(1e-9 * Math.max(1e-3, Math.abs(expected))));
    GradientCheck.require(target, point);
  }
}
