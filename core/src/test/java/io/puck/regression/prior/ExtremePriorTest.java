package io.puck.regression.prior;

import io.puck.math.Extremes;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A prior is known up to a constant, so the table has its rise from a second point. */
class ExtremePriorTest {
  static List<Extremes> priors() {
    return Extremes.read("priors");
  }

  @ParameterizedTest
  @MethodSource("priors")
  void valuesAndSlopesAreExact(Extremes extremes) {
    extremes.check(
        (x, slopes) -> {
          Prior prior =
              Prior.of(
                  Prior.Distribution.valueOf(extremes.title()), Arrays.copyOfRange(x, 2, x.length));
          slopes[0] = prior.slope(x[0]);
          return prior.logDensity(x[0]) - prior.logDensity(x[1]);
        });
  }
}
