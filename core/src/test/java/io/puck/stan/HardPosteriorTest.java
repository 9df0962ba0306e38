package io.puck.stan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.diagnostics.Sign;
import io.puck.diagnostics.Summary;
import io.puck.model.density.Target;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.planning.Planner;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Posteriors that mislead a climb, a warm-up or a trajectory. */
class HardPosteriorTest {
  private static final String SCHOOLS =
      """
      transformed data {
        vector[8] y = [28, 8, -3, 7, -1, 1, 18, 12]';
        vector[8] s = [15, 10, 16, 11, 9, 11, 10, 18]';
      }
      parameters { real mu; real<lower=0> tau; vector[8] theta; }
      model { mu ~ normal(0, 5); tau ~ cauchy(0, 5); theta ~ normal(mu, tau); y ~ normal(theta, s); }
      generated quantities { int neck = tau < 0.5; }\
      """;

  private static Sampling atTheDefaults(Target target, int repeat) {
    return Sampling.of(
            target,
            Options.DEFAULT.with(SamplerOptions.SEED, 100 * Long.getLong("seed", 1) + repeat))
        .remedied(target);
  }

  private static Sampling atTheDefaults(String program) {
    return atTheDefaults(Programs.target(program), 0);
  }

  private static void assertShare(Sampling run, double share) {
    assertThat(run.findings().pass()).as("%s", run.findings()).isTrue();
    Summary neck = run.summary("neck");
    assertThat(neck.mean()).isCloseTo(share, within(5 * neck.mcseMean()));
  }

  /** A wide mode with a kink beside a light smooth one; and a light spike in a slab. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      textBlock =
          """
          3 # 0.99, double_exponential_lpdf(x | -1, 0.1), normal_lpdf(x | 1, 0.1) # x[1] > 0
          20 # 0.05, normal_lpdf(x | 0.3, 0.05), normal_lpdf(x | 0, 1) # dot_self(x - 0.3) < 1
          10 # 0.05, normal_lpdf(x | 0, 0.001), normal_lpdf(x | 0, 50) # dot_self(x) < 1\
          """)
  void aLightModeIsNeverTakenForThePosterior(int dimension, String mixture, String inLight) {
    Target target =
        Programs.target(
            "parameters { vector[%d] x; } model { target += log_mix(%s); } generated quantities { int light = %s; }"
                .formatted(dimension, mixture, inLight));
    for (int repeat = 0; repeat < 6; repeat++) {
      Sampling run = atTheDefaults(target, repeat);
      assertThat(run.summary("light").mean()).isLessThan(run.findings().pass() ? 0.1 : 1.1);
    }
  }

  /** No barrier parts it from the slab, and yet chains hardly ever enter it. */
  @Test
  void aSpikeThatTheChainsMissFailsTheRun() {
    Target target =
        Programs.target(
            "parameters { vector[8] x; } model { target += log_mix(0.1, normal_lpdf(x | 0, 0.15),"
                + " std_normal_lpdf(x)); } generated quantities { int spike = dot_self(x) <"
                + " 0.5; }");
    for (int repeat = 0; repeat < 6; repeat++) {
      Sampling run = atTheDefaults(target, repeat);
      assertThat(run.summary("spike").mean()).isGreaterThan(run.findings().pass() ? 0.05 : -1);
    }
  }

  /** Nine in ten climbs end on the kink of the heavy mode. */
  @Test
  void aLightModeBesideAKinkIsFound() {
    Target target =
        Programs.target(
            "parameters { vector[3] x; } model { target += log_mix(0.97,"
                + " double_exponential_lpdf(x | -1, 0.1), normal_lpdf(x | 1, 0.1)); }");
    for (int repeat = 0; repeat < 10; repeat++) {
      assertThat(Planner.choose(target, Options.DEFAULT, repeat).plan().modes).hasSize(2);
    }
  }

  /** No chain's start is in its basin. */
  @Test
  void aDistantModeIsFound() {
    Target target =
        Programs.target(
            "parameters { vector[3] x; } model { target += log_mix(0.6, normal_lpdf(x | 0, 3),"
                + " normal_lpdf(x | [20, -25, 10]', 4)); }");
    for (int repeat = 0; repeat < 10; repeat++) {
      assertThat(Planner.choose(target, Options.DEFAULT, repeat).plan().modes).hasSize(2);
    }
  }

  @Test
  void anUnscaledPredictorUnderALogLinkStrandsNoChain() {
    Target target =
        Programs.target(
            """
            parameters { real a; real b; real<lower=0> s; vector[5] u; }
            model {
              s ~ lognormal(-1, 1);
              u ~ normal(0, s);
              {14, 22, 19, 35, 31} ~ poisson_log(a + b * [-300, -250, -100, 150, 500]' + u);
            }\
            """);
    for (int repeat = 0; repeat < 10; repeat++) {
      Options options =
          Options.DEFAULT.with(SamplerOptions.SEED, (long) repeat).with(SamplerOptions.DRAWS, 50);
      assertThat(Sampling.of(target, options).summary("b").q95()).isBetween(0.0, 0.01);
    }
  }

  /** Far from the mode, one solution would take millions of steps, and fill the heap. */
  @Test
  @Timeout(60)
  void theSearchShunsStiffEquations() {
    Target target =
        Programs.target(
            """
            functions { vector f(real t, vector y, real k) { return k * (cos(t) - y); } }
            parameters { real<lower=0> k; }
            model {
              k ~ lognormal(0, 0.6);
              for (y in ode_rk45_tol(f, [0]', 0, {10, 20}, 1e-6, 1e-6, 1000000000, k)) 0 ~ normal(y, 5);
            }\
            """);
    assertThat(Planner.choose(target, Options.DEFAULT, 1).plan().modes).hasSize(1);
  }

  /** Climbs end in the tips of its funnels, where the scales are below any rounding error. */
  @Test
  void noChainStartsInTheTipOfAFunnel() {
    Target target =
        Programs.target(
            """
            parameters { real m; vector[4] a; vector[6] b; vector<lower=0, upper=50>[2] s; }
            model {
              m ~ std_normal();
              a ~ normal(10 * m, s[1]);
              b ~ normal(0, s[2]);
              for (i in 1:4) for (j in 1:6) 0.4 + 0.3 * sin(j) + 0.1 * sin(7 * i * j) ~ normal(a[i] + b[j], 0.2);
            }\
            """);
    for (int seed = 0; seed < 15; seed++) {
      assertThat(Planner.choose(target, Options.DEFAULT, seed).plan().modes)
          .allSatisfy(mode -> assertThat(mode.logDensity()).isLessThan(100));
    }
  }

  @Test
  void aSparseDirichletFreezesNoChain() {
    Target target =
        Programs.target(
            "parameters { simplex[10] p; } model { p ~ dirichlet([0.1, 0.1, 0.1, 0.1, 0.1, 5, 10,"
                + " 20, 0.1, 3]'); }");
    for (int repeat = 0; repeat < 10; repeat++) {
      assertThat(
              Sampling.of(
                      target,
                      Options.DEFAULT
                          .with(SamplerOptions.SEED, 100 * Long.getLong("seed", 1) + repeat)
                          .with(SamplerOptions.DRAWS, 1))
                  .chains())
          .allSatisfy(chain -> assertThat(chain.tally().stepSize()).isGreaterThan(0.03));
    }
    double mean = 20 / 38.6;
    atTheDefaults(target, 0).assertMoments(7, mean, Math.sqrt(mean * (1 - mean) / 39.6));
  }

  /** The share is by quadrature, in bench/python/defaults.py. */
  @Test
  void theCentredSchoolsHaveTheRightMassInTheNeck() {
    Sampling run = atTheDefaults(SCHOOLS);
    assertThat(run.choice().reason()).contains("the funnel of tau");
    assertShare(run, 0.10115);
  }

  @ParameterizedTest
  @ValueSource(strings = {"exp(v / 2)", "exp(-v / 2)", "exp(v)"})
  void aFunnelIsFoundWhateverItsScaleStandsFor(String sd) {
    Sampling run =
        atTheDefaults(
            "parameters { real v; vector[9] x; } model { v ~ normal(0, 1.5); x ~ normal(3, %s); } generated quantities { int neck = v < -1.5; }"
                .formatted(sd));
    assertThat(run.choice().plan().funnels)
        .singleElement()
        .satisfies(funnel -> assertThat(funnel.normals()).hasDimensions(9, 9));
    assertShare(run, 0.158655);
  }

  @Test
  void chainsThatAreStuckWhereThereIsNoMassStartAgain() {
    // With this many parameters there is no search, so the chains find both modes themselves.
    Target target =
        Programs.target(
            "parameters { real a; vector[160] x; } model { target += log_mix(1e-30, normal_lpdf(a |"
                + " -1, 0.02), normal_lpdf(a | 1, 0.02)); x ~ std_normal(); }");
    Sampling run =
        Sampling.of(
                target,
                Options.DEFAULT.with(SamplerOptions.CHAINS, 24).with(SamplerOptions.DRAWS, 100))
            .remedied(target);
    assertThat(run.choice().reason()).contains("next to no mass");
    run.assertMoments(0, 1, 0.02);
  }

  @Test
  void shortCutsReportAFunnelThatNoStepGetsInto() {
    Sampling run =
        Sampling.of(
            Programs.target(SCHOOLS),
            Options.DEFAULT
                .parse(SamplerOptions.SHORT_CUT, "reverse")
                .with(SamplerOptions.DRAWS, 5000));
    assertThat(run.findings().has(Sign.DIVERGENCES)).isTrue();
  }
}
