package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.math.Team;
import io.puck.model.density.Posterior;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Planner;
import java.util.Locale;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ThreadsTest {
  @ParameterizedTest
  @CsvSource({"b ~ x + f,bernoulli,auto", "k ~ z + (1 | n),poisson,hmc", "f ~ x,categorical,auto"})
  void drawsDoNotDependOnTheThreads(String formula, String family, String sampler) {
    Posterior<?> posterior =
        Regressions.of(Regressions.simulated(9000), formula, family).posterior();
    Options options =
        Options.DEFAULT
            .with(SamplerOptions.WARMUP, 10)
            .with(SamplerOptions.DRAWS, 30)
            .with(
                SamplerOptions.SAMPLER,
                Settings.Algorithm.valueOf(sampler.toUpperCase(Locale.ROOT)));
    Plan plan = Planner.choose(posterior.newTarget(), options, 1).plan();
    Supplier<double[][]> draws = () -> Chain.start(posterior.newTarget(), plan, 1).run().columns();
    assertThat(Team.of(3, draws)).isDeepEqualTo(draws.get());
  }
}
