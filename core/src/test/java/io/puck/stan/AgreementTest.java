package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.density.Target;
import io.puck.stan.runtime.StanTarget;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Beside each program are points, each followed by the log density and gradient that Stan 2.35
 * gives there. {@code bench/agreement --record} writes them.
 */
class AgreementTest {
  static List<Path> programs() {
    return Programs.agreed();
  }

  private static double[][] recorded(Path program) throws IOException {
    return Files.readAllLines(Path.of(program.toString().replace(".stan", ".txt"))).stream()
        .map(
            line ->
                Pattern.compile(" ").splitAsStream(line).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  @ParameterizedTest
  @MethodSource("programs")
  void differencesAndGradientsAreStans(Path program) throws IOException {
    assertAgrees(Programs.target(Files.readString(program)), recorded(program));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void soAreThoseOfAReplay(Path program) throws IOException {
    String code = Files.readString(program);
    Optional<StanTarget> replayed = Programs.replayed(code);
    // These branch on parameters, call solvers and sort.
    boolean isTraceable =
        !Set.of("control.stan", "solvers.stan", "summaries.stan")
            .contains(program.getFileName().toString());
    assertThat(replayed.isPresent()).isEqualTo(isTraceable);
    if (isTraceable) {
      assertAgrees(replayed.orElseThrow(), recorded(program));
    }
  }

  private static void assertAgrees(Target target, double[][] lines) {
    double offset = Programs.logDensity(target, lines[0]) - lines[1][0];
    for (int k = 0; k < lines.length; k += 2) {
      double[] stan = lines[k + 1];
      double[] gradient = new double[target.dimension()];
      assertClose("the log density", target.logDensity(lines[k], gradient) - offset, stan[0]);
      for (int i = 0; i < gradient.length; i++) {
        assertClose(target.coordinateName(i), gradient[i], stan[i + 1]);
      }
    }
  }

  private static void assertClose(String what, double actual, double expected) {
    assertThat(actual).as(what).isCloseTo(expected, within(1e-8 * Math.max(1, Math.abs(expected))));
  }

  @ParameterizedTest
  @MethodSource("programs")
  void aGradientAllocatesNothing(Path program) throws IOException {
    Programs.assertAllocatesNothing(
        Programs.target(Files.readString(program)), recorded(program)[0]);
  }
}
