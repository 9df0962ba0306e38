package io.puck.sampler;

import static io.puck.sampler.options.SamplerOptions.CHAINS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static io.puck.sampler.options.SamplerOptions.METRIC;
import static io.puck.sampler.options.SamplerOptions.SAMPLER;
import static io.puck.sampler.options.SamplerOptions.STEPS;
import static io.puck.sampler.options.SamplerOptions.STEP_SIZE;
import static io.puck.sampler.options.SamplerOptions.THIN;
import static io.puck.sampler.options.SamplerOptions.WARMUP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.sun.management.ThreadMXBean;
import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Kernels;
import io.puck.math.Special;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.model.density.Targets;
import io.puck.regression.Regressions;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.ChainResult;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.planning.Planner;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ChainTest {
  /** Unit variances, with all correlations equal. */
  private static Target correlated(int dimension, double correlation) {
    double shared = correlation / (1 + (dimension - 1) * correlation);
    return Targets.of(
        dimension,
        (q, gradient) -> {
          double sum = Arrays.stream(q).sum();
          Arrays.setAll(gradient, i -> -(q[i] - shared * sum) / (1 - correlation));
          return Vectors.dot(q, gradient) / 2;
        });
  }

  @ParameterizedTest
  @CsvSource({
    "nuts,unit",
    "nuts,diagonal",
    "nuts,dense",
    "nuts,low-rank",
    "hmc,unit",
    "hmc,diagonal",
    "hmc,dense",
    "hmc,low-rank"
  })
  void everySamplerAndMetricRecoversASkewedTarget(String sampler, String metric) {
    Sampling run =
        Sampling.of(
            Banana.TARGET,
            Options.DEFAULT.parse(SAMPLER, sampler).parse(METRIC, metric).with(DRAWS, 5000));
    run.assertMoments(0, -0.5772156649, Math.PI / Math.sqrt(6));
    assertThat(run.meanStatistic("accept_stat__"))
        .isCloseTo(sampler.equals("nuts") ? 0.8 : 0.65, within(0.15));
  }

  @ParameterizedTest
  @CsvSource({"dense,10,0.999", "low-rank,10,0.999", "low-rank,300,0.9"})
  void aMetricWithCorrelationsMakesThemCheap(String metric, int dimension, double correlation) {
    Sampling run =
        Sampling.of(
            correlated(dimension, correlation),
            Options.DEFAULT.parse(METRIC, metric).with(CHAINS, 2));
    run.assertMoments(0, 0, 1);
    assertThat(run.meanStatistic("n_leapfrog__")).isLessThan(dimension == 10 ? 10 : 35);
  }

  @ParameterizedTest
  @CsvSource({
    "auto,1e6,1",
    "auto,0,1e-7",
    "auto,1e6,1e-4",
    "auto,0,1e9",
    "nuts,1e6,1",
    "nuts,0,1e-7",
    "nuts,1e6,1e-4",
    "nuts,0,1e9"
  })
  void farAndNarrowPosteriorsAreSampledAtFullPrecision(String sampler, double mean, double sd) {
    Sampling run =
        Sampling.of(Targets.normal(mean, sd, 1), Options.DEFAULT.parse(SAMPLER, sampler));
    run.assertMoments(0, mean, sd);
    run.assertMoments(1, mean, 1);
  }

  @Test
  @Timeout(20)
  void anImproperPosteriorEndsSoon() {
    Target target =
        Targets.of(
            2,
            (q, gradient) -> {
              gradient[0] = -q[0];
              gradient[1] = Special.sigmoid(-q[1]);
              return -q[0] * q[0] / 2 - Special.softplus(-q[1]);
            });
    assertThatThrownBy(() -> Sampling.of(target, Options.DEFAULT))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("looks improper: 'x1'");
  }

  @Test
  void thinningKeepsTheFirstOfEachGroup() {
    Options options = Options.DEFAULT.with(CHAINS, 1).with(DRAWS, 250);
    double[] all = Sampling.of(Banana.TARGET, options).chains().get(0).columns()[0];
    assertThat(Sampling.of(Banana.TARGET, options.with(THIN, 4)).chains().get(0).columns()[0])
        .hasSize(63)
        .startsWith(all[0], all[4])
        .endsWith(all[248]);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 7, 20})
  void aShortWarmupStillLeavesAUsableStepSize(int warmup) {
    assertThat(
            Sampling.of(Banana.TARGET, Options.DEFAULT.with(WARMUP, warmup).with(DRAWS, 10))
                .meanStatistic("stepsize__"))
        .isBetween(1e-3, 100.0);
  }

  @Test
  void aGivenStepSizeAndLengthAreKept() {
    Sampling run =
        Sampling.of(
            Banana.TARGET,
            Options.DEFAULT.parse(SAMPLER, "hmc").with(STEPS, 7).with(STEP_SIZE, 0.25));
    assertThat(List.of(run.meanStatistic("stepsize__"), run.meanStatistic("n_leapfrog__")))
        .containsExactly(0.25, 7.0);
    assertThat(run.chains().get(0).tally().samplingPasses()).isEqualTo(7000);
  }

  @ParameterizedTest
  @CsvSource({
    "b ~ x,leapfrog,auto",
    "b ~ x,leapfrog,diagonal",
    "b ~ x,leapfrog,low-rank",
    "b ~ x,gaussian-split,auto",
    "b ~ x,subset-split,auto",
    "b ~ x + (1 | f),auto,auto"
  })
  void aChainThatIsStoredAfterEveryIterationGivesTheSameDraws(
      String formula, String integrator, String metric) {
    Posterior<?> posterior =
        Regressions.shuffled(Regressions.simulated(3000), formula, "bernoulli").posterior();
    Plan plan =
        Planner.choose(
                posterior.newTarget(),
                Options.DEFAULT
                    .parse(INTEGRATOR, integrator)
                    .parse(METRIC, metric)
                    .with(DRAWS, 70)
                    .with(THIN, 3),
                1)
            .plan();
    ByteWriter stored = new ByteWriter();
    plan.write(stored);
    Plan copy = Plan.read(new ByteReader(stored.toBytes()));
    Chain chain = Chain.start(posterior.newTarget(), copy, 1);
    double[][] columns = new double[chain.width()][plan.settings().kept()];
    while (!chain.isFinished()) {
      chain = Chain.resume(posterior.newTarget(), copy, chain.state());
      chain.step(columns, 0);
    }
    assertThat(Chain.start(posterior.newTarget(), plan, 1).run())
        .usingRecursiveComparison()
        .isEqualTo(new ChainResult(columns, chain.tally()));
  }

  @Test
  void aStateIsRefusedByAnotherDensity() {
    Plan plan = Planner.choose(Banana.TARGET, Options.DEFAULT, 1).plan();
    byte[] state = Chain.start(Banana.TARGET, plan, 1).state();
    assertThatThrownBy(() -> Chain.resume(Targets.normal(3, 1, 1), plan, state))
        .hasMessageContaining("the model has changed");
  }

  @ParameterizedTest
  @CsvSource({
    "b ~ x + f,bernoulli,gaussian-split",
    "k ~ x * f,negbinomial,leapfrog",
    "r ~ x,student,nested",
    "b ~ x,bernoulli(probit),subset-split"
  })
  void samplingAllocatesNothing(String formula, String family, String integrator) {
    assertAllocatesNothing(formula, family, Options.DEFAULT.parse(INTEGRATOR, integrator));
  }

  @ParameterizedTest
  @MethodSource("io.puck.sampler.VariationsTest#reflected")
  void noVariationAllocates(Options options) {
    assertAllocatesNothing("r ~ x", "gaussian", options);
  }

  private static void assertAllocatesNothing(String formula, String family, Options options) {
    // The scalar kernel, since vectors are objects until the JIT has compiled their loops.
    Target target =
        Regressions.shuffled(Regressions.simulated(1500), formula, family)
            .newTarget(Kernels.scalar());
    Chain chain =
        Chain.start(target, Planner.choose(target, options.with(WARMUP, 100), 1).plan(), 1);
    IntStream.range(0, 200).forEach(i -> chain.advance());
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    for (int i = 0; i < 1000; i++) {
      chain.advance();
    }
    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .as("under one object per iteration")
        .isLessThan(16_000);
  }

  @Test
  void badOptionsAreNamed() {
    assertThatThrownBy(() -> Options.DEFAULT.with(CHAINS, 0)).hasMessageContaining("--chains is 0");
    assertThatThrownBy(() -> Options.DEFAULT.with(STEP_SIZE, Double.NaN))
        .hasMessageContaining("--step-size");
    assertThatThrownBy(() -> Options.DEFAULT.parse(METRIC, "diag"))
        .hasMessageContaining("diagonal, dense, low-rank");
    assertThatThrownBy(
            () -> Options.DEFAULT.parse(SAMPLER, "nuts").with(STEPS, 3).checkCombination())
        .hasMessageContaining("--steps goes with --sampler hmc");
  }
}
