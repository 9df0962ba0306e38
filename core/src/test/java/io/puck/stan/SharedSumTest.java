package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Team;
import io.puck.model.density.Target;
import io.puck.stan.runtime.StanTarget;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedSumTest {
  private static final String PROGRAM =
      """
      functions {
        real part(array[] real y, int from, int to, vector x, real a, real s) {
          if (to == 20000 && a > 3) reject("too far");
          return normal_lpdf(to_vector(y) | a * x[from:to], s);
        }
      }
      transformed data {
        vector[20000] x = sin(linspaced_vector(20000, 1, 20000));
        array[20000] real y = to_array_1d(x + cos(100 * x));
      }
      parameters { real a; real<lower=0> s; }
      model {
        s ~ exponential(1);
        target += reduce_sum(part, y, 1, x, a, s);
        %s
      }
      """;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a ~ normal(0, 1);|8",
        "target += -1e-9 * square(target());|1",
        "if (a > 2.2) target += -1e-9 * square(target());|8"
      })
  void threadsGiveTheWholeDensityToTheLastBitOfOne(String rest, int parts) {
    String code = PROGRAM.replace("%s", rest);
    Target shared = Programs.posterior(code).newTarget();
    StanTarget whole = Programs.target(code);
    whole.logDensity(new double[2], new double[2]);
    assertThat(whole.parts(new double[2])).isEqualTo(parts);
    for (double a : new double[] {0.5, 2.5, 1}) {
      double[] point = {a, 0.2};
      assertThat(Team.of(3, () -> figures(shared, point)))
          .containsExactly(figures(shared, point))
          .containsExactly(figures(whole, point), within(1e-7));
    }
    assertThat(Team.of(2, () -> shared.logDensity(new double[] {4, 0}, new double[2])))
        .isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(shared.lastRejection().orElseThrow()).contains("too far");
  }

  private static double[] figures(Target target, double[] point) {
    double[] gradient = new double[2];
    return new double[] {target.logDensity(point, gradient), gradient[0], gradient[1]};
  }
}
