package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.puck.model.density.Target;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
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
    Target target = Programs.target(Files.readString(program));
    double[][] lines = recorded(program);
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

  /** The kernel's vectors are objects until the JIT has compiled it, so this waits for that. */
  @ParameterizedTest
  @MethodSource("programs")
  void aGradientAllocatesNothing(Path program) throws IOException {
    Target target = Programs.target(Files.readString(program));
    double[] position = recorded(program)[0];
    double[] gradient = new double[position.length];
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long bytes = -1;
    for (int round = 0; round < 2000 && bytes != 0; round++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      for (int i = 0; i < 20; i++) {
        target.logDensity(position, gradient);
      }
      bytes = threads.getCurrentThreadAllocatedBytes() - before;
    }
    assertThat(bytes).isZero();
  }
}
