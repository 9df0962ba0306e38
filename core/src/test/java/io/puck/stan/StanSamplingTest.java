package io.puck.stan;

import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StanSamplingTest {
  /** A normal mean with a flat prior, from rows that are sorted. */
  private static final String REDUCED =
      """
      functions {
        real part_lpdf(array[] real y, int start, int end, vector x, real a, real b) {
          return normal_lupdf(y | a + b * x[start:end], 1);
        }
      }
      transformed data {
        int N = 4001;
        vector[N] x = linspaced_vector(N, -1, 1);
        array[N] real y = to_array_1d(3 + 2 * x);
      }
      parameters { real a; real b; }
      model { if (N > 0) target += reduce_sum(part_lupdf, y, 1, x, a, b); a ~ normal(3, 1); }
      """;

  private static Target posterior(String code) {
    return Programs.posterior(code).newTarget();
  }

  @Test
  void theSubsetsOfAReduceSumAddUpToTheWhole() {
    Target target = posterior(REDUCED);
    assertThat(target.rows()).isEqualTo(4001);
    double[] position = {0.3, -0.8};
    double[] whole = new double[2];
    target.logDensity(position, whole);
    for (int count : new int[] {2, 7, 16, 4001}) {
      double[] sum = new double[2];
      double[] part = new double[2];
      for (int subset = 0; subset < count; subset++) {
        target.subsetGradient(position, subset, count, part);
        Vectors.addScaled(sum, 1, part);
      }
      assertThat(sum).containsExactly(whole, within(1e-8));
    }
  }

  @ParameterizedTest
  @CsvSource({"auto,GAUSSIAN_SPLIT", "subset-split,SUBSET_SPLIT", "leapfrog,LEAPFROG"})
  void theSplitsApply(String integrator, Settings.IntegratorKind expected) {
    Sampling sampling =
        Sampling.of(posterior(REDUCED), Options.DEFAULT.parse(INTEGRATOR, integrator));
    assertThat(sampling.choice().plan().settings().integrator()).isEqualTo(expected);
    sampling.assertMoments(0, 3, 1 / Math.sqrt(4002));
    sampling.assertMoments(1, 2, 1 / Math.sqrt(4001 * 4002 / 4000.0 / 3));
    assertThat(sampling.meanStatistic("accept_stat__")).isGreaterThan(0.75);
  }

  /**
   * Stan 2.35 has none of these types, so only their distributions show the Jacobians to be right.
   */
  @Test
  void theNewerTypesHaveTheirKnownMoments() {
    Sampling sampling =
        Sampling.of(
            posterior(
                """
                parameters { sum_to_zero_vector[4] z; sum_to_zero_matrix[2, 3] m; row_stochastic_matrix[1, 3] r; column_stochastic_matrix[2, 1] c; }
                model { z ~ std_normal(); to_vector(m) ~ std_normal(); }
                """),
            Options.DEFAULT);
    IntStream.range(0, 4).forEach(i -> sampling.assertMoments(i, 0, Math.sqrt(0.75)));
    IntStream.range(4, 10).forEach(i -> sampling.assertMoments(i, 0, Math.sqrt(1.0 / 3)));
    IntStream.range(10, 13).forEach(i -> sampling.assertMoments(i, 1.0 / 3, Math.sqrt(1.0 / 18)));
    sampling.assertMoments(13, 0.5, Math.sqrt(1.0 / 12));
  }

  @Test
  void eachChainHasItsOwnStreamButTheTransformedDataAreShared() {
    Sampling sampling =
        Sampling.of(
            posterior(
                "transformed data { real t = normal_rng(0, 1); } generated quantities { real same ="
                    + " t; real own = normal_rng(5, 2); }"),
            Options.DEFAULT);
    int same = Chain.STATISTICS.size();
    assertThat(sampling.chains().stream().map(chain -> chain.columns()[same][0]).distinct())
        .hasSize(1);
    assertThat(sampling.chains().stream().map(chain -> chain.columns()[same + 1][0]).distinct())
        .hasSize(4);
    sampling.assertMoments(1, 5, 2);
  }

  @Test
  void initialValuesChooseTheMode() {
    String code =
        "parameters { real x; } model { target += log_mix(0.5, normal_lpdf(x | -50, 1),"
            + " normal_lpdf(x | 50, 1)); }";
    Sampling.of(Programs.target(code, "{}", "{\"x\": 49}"), Options.DEFAULT)
        .assertMoments(0, 50, 1);
    assertThat(Sampling.of(posterior(code), Options.DEFAULT).summaries().get(0).rhat())
        .isGreaterThan(1.5);
  }
}
