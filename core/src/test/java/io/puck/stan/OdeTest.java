package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OdeTest {
  /** y' = -k y + t and an oscillator, with everything that can be a parameter as one. */
  private static final String LINEAR =
      """
      functions {
        vector f(real t, vector y, real k, matrix spin) { return append_row(t - k * y[1], spin * y[2:]); }
      }
      parameters { vector[3] y0; real<lower=0> k; real t0; positive_ordered[3] later; }
      transformed parameters {
        array[3] vector[3] y = SOLVER(f, y0, t0, to_array_1d(t0 + later), 1e-11, 1e-11, 100000, k, k * [[0, 1], [-1, 0]]);
      }
      model { target += y[1] + 2 * y[2] + sin(y[3]); }
      generated quantities {
        real again = SOLVER(f, y0, t0, {t0 + later[3]}, 1e-11, 1e-11, 100000, k, k * [[0, 1], [-1, 0]])[1, 1];
        real decay = (y0[1] - t0 / k + 1 / k ^ 2) * exp(-k * later[3]) + (t0 + later[3]) / k - 1 / k ^ 2;
        real swing = y0[2] * cos(k * later[3]) + y0[3] * sin(k * later[3]);
      }
      """;

  @ParameterizedTest
  @ValueSource(strings = {"ode_rk45_tol", "ode_bdf_tol"})
  void solutionsAndSensitivitiesAreRight(String solver) {
    Target target = Programs.target(LINEAR.replace("SOLVER", solver));
    double[] position = {0.5, -1, 0.7, 0.4, -0.3, -0.5, 0.2, 0.1};
    Map<String, Double> values = Programs.outputs(target, position);
    assertThat(values.get("y[3,1]")).isCloseTo(values.get("decay"), within(1e-9));
    assertThat(values.get("again")).isCloseTo(values.get("decay"), within(1e-9));
    assertThat(values.get("y[3,2]")).isCloseTo(values.get("swing"), within(1e-9));
    GradientCheck.require(target, position);
  }

  /** It takes tens of thousands of steps, so the tape is condensed within and between the times. */
  @ParameterizedTest
  @ValueSource(strings = {"ode_rk45_tol", "ode_bdf_tol"})
  void aVeryLongSolutionHasTheRightSensitivities(String solver) {
    Target target =
        Programs.target(
            """
            functions { vector f(real t, vector y, real k) { return k * [[0, 1], [-1, 0]] * y; } }
            parameters { real a; real k; }
            model {
              array[3] vector[2] y = SOLVER(f, [a, 0]', 0, {1, 300, 301}, 1e-11, 1e-11, 1000000, k);
              target += y[1, 1] + y[2, 1] + y[3, 1];
            }
            """
                .replace("SOLVER", solver));
    double[] gradient = new double[2];
    target.logDensity(new double[] {0.7, 1.1}, gradient);
    double[] times = {1, 300, 301};
    assertThat(gradient[0])
        .isCloseTo(Arrays.stream(times).map(t -> Math.cos(1.1 * t)).sum(), within(1e-6));
    assertThat(gradient[1])
        .isCloseTo(Arrays.stream(times).map(t -> -0.7 * t * Math.sin(1.1 * t)).sum(), within(1e-4));
  }

  /** Robertson's reaction, whose rates span nine orders of magnitude. */
  private static final String ROBERTSON =
      """
      functions {
        array[] real f(real t, array[] real y, array[] real k, array[] real r, array[] int i) {
          real made = k[1] * y[1] - k[2] * y[2] * y[3];
          return {-made, made - r[1] * y[2] ^ 2, r[1] * y[2] ^ 2};
        }
      }
      parameters { real a; real b; }
      transformed parameters {
        array[2, 3] real y = SOLVER(f, {1, 0, 0}, 0, {40, 4e5}, {0.04 * exp(a), 1e4 * exp(b)}, {3e7}, {0}, 1e-10, 1e-14, 2000);
      }
      model { target += log(y[1]); target += log(y[2]); }
      """;

  @Test
  void onlyTheStiffSolverGetsThroughAStiffProblem() {
    Target stiff = Programs.target(ROBERTSON.replace("SOLVER", "integrate_ode_bdf"));
    assertThat(Programs.outputs(stiff, 0, 0).get("y[1,1]")).isCloseTo(0.7158270687, within(1e-8));
    GradientCheck.require(stiff, new double[2]);
    Target explicit = Programs.target(ROBERTSON.replace("SOLVER", "integrate_ode_rk45"));
    assertThat(Programs.logDensity(explicit, 0, 0)).isEqualTo(Double.NEGATIVE_INFINITY);
    assertThat(explicit.lastRejection().orElseThrow()).contains("within 2000 steps");
  }
}
