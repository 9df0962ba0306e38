package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.Vectors;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.stan.runtime.LinearProgram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * A program whose likelihood is a regression's offers what a formula does, and has the same density
 * as before.
 */
class LinearLikelihoodTest {
  private static String program(int rows, String model) {
    return """
    transformed data {
      int N = %d;
      int off = 0;
      matrix[N, 2] X = to_matrix(normal_rng(zeros_vector(2 * N), 1), N, 2);
      array[N] vector[2] rows;
      for (n in 1:N) rows[n] = X[n]';
      vector[N] x = to_vector(bernoulli_rng(rep_vector(0.3, N)));
      vector[N] eta = 0.5 + X * [0.4, -0.3]' + 0.2 * x;
      vector[N] y = to_vector(normal_rng(eta, 2));
      array[N] int hit = bernoulli_logit_rng(eta);
      array[N] int count = neg_binomial_2_log_rng(eta, 3);
      array[N] int trials = to_int(to_array_1d(2 + x));
    }
    parameters { real a; vector[2] b; real c; real<lower=0> s; }
    model { a ~ normal(0, 3); b ~ student_t(3, 0, 2); c ~ normal(0, 1); s ~ lognormal(0, 1); %s }
    generated quantities { real first = a + X[1] * b; }
    """
        .formatted(rows, model);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          true @ hit ~ bernoulli_logit(a + X * b);
          true @ target += poisson_log_lpmf(count | X * (b * s) - x * c - square(a) + 0.1 * x + 2);
          true @ hit ~ binomial_logit(trials, -(a - c * x));
          true @ hit ~ binomial_logit(3, a + c + X * b);
          true @ if (!off) { vector[N] mu = a + X * b; y ~ normal(mu, s); }
          true @ y ~ normal(a * x, 2);
          true @ if (off) a ~ normal(0, 1); else target += neg_binomial_2_log_glm_lpmf(count | X, a, b, s);
          true @ y ~ normal_id_glm(X, a + c * x, b, s);
          true @ hit ~ binomial_logit_glm(trials, X, x, b);
          true @ for (n in 1:N) { hit[n] ~ bernoulli_logit(a + X[n] * b + c * x[n]); }
          true @ for (n in 1:N) count[n] ~ neg_binomial_2_log(dot_product(b, rows[n]) + x[n], s);
          false @ if (off) hit ~ bernoulli_logit(a + X * b);
          false @ if (a < 2.5) hit ~ bernoulli_logit(a + X * b);
          false @ for (n in 2:N) hit[n] ~ bernoulli_logit(a + X[n] * b);
          false @ for (n in 1:N) hit[n] ~ bernoulli_logit(a * n / N + X[n] * b);
          false @ for (i in 1:2) hit ~ bernoulli_logit(a + X * b);
          false @ target += 0.5 * bernoulli_logit_lpmf(hit | a + X * b);
          false @ vector[N] mu = a + X * b; if (a > 2.5) mu[1] = 0; y ~ normal(mu, s);
          false @ real t = a; vector[N] mu = t + X * b; if (a > 2.5) t = 0; y ~ normal(mu, s);
          false @ y ~ normal(a + X * b, s + x);
          false @ hit ~ bernoulli_logit(a + X * b); y ~ cauchy(c * x, s);
          false @ hit ~ bernoulli_logit(a + X * b); if (a > 2.5) target += 0.1 * target();
          """)
  void theDensityIsTheProgramsOwn(boolean isRegression, String model) {
    String code = program(2100, model);
    Posterior<?> posterior = Programs.posterior(code);
    assertThat(posterior.data() instanceof LinearProgram.Data).isEqualTo(isRegression);
    Target target = posterior.newTarget();
    Target whole = Programs.target(code);
    for (double a : new double[] {-1, 0.3, 3}) {
      double[] point = {a, 0.4, -0.7, 0.2, 0.5};
      Programs.assertSame(target, whole, point);
      assertThat(Programs.outputs(target, point)).isEqualTo(Programs.outputs(whole, point));
    }
    GradientCheck.require(target, new double[] {0.1, 0.2, 0.3, -0.4, 0.5});
  }

  @Test
  void subsetsAndBatchesAddUpToTheWhole() {
    Target target =
        Programs.posterior(program(2100, "count ~ neg_binomial_2_log(a * c + X * b, s);"))
            .newTarget();
    double[][] points = {{0.1, 0.2, 0.3, -0.4, 0.5}, {0, 0, 0, 0, -800}, {1, 0, 0.1, 0.3, 1}};
    double[] results = new double[3];
    target.logDensities(points, results);
    assertThat(results[1]).isEqualTo(Double.NEGATIVE_INFINITY);
    double[] whole = new double[5];
    assertThat(results[2]).isCloseTo(target.logDensity(points[2], whole), within(1e-8));
    double[] sum = new double[5];
    double[] part = new double[5];
    for (int subset = 0; subset < 7; subset++) {
      target.subsetGradient(points[2], subset, 7, part);
      Vectors.addScaled(sum, 1, part);
    }
    assertThat(sum).containsExactly(whole, within(1e-8));
  }

  /** The coefficients are not the coordinates. */
  @Test
  void aFewRowsDecideEachDrawOfATallProgram() {
    Target target =
        Programs.posterior(
                program(50_000, "hit ~ bernoulli_logit(a - b[1] + X * (2 * b) + sinh(c) * x);"))
            .newTarget();
    Sampling subsampled = Sampling.of(target, Options.DEFAULT);
    assertThat(subsampled.choice().plan().isSubsampled()).isTrue();
    subsampled.assertMoments(4, Math.exp(0.5), Math.sqrt(Math.E * (Math.E - 1)));
    subsampled.assertAgrees(
        Sampling.of(
            target,
            Options.DEFAULT
                .parse(SamplerOptions.INTEGRATOR, "gaussian-split")
                .with(SamplerOptions.DRAWS, 500)));
  }
}
