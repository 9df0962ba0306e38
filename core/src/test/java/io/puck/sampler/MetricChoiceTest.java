package io.puck.sampler;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.math.ByteReader;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.planning.Planner;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What {@code --metric auto} keeps for a large model, and that its draws are right. */
class MetricChoiceTest {
  private static final Options LEAPFROG =
      Options.DEFAULT.with(SamplerOptions.CHAINS, 2).with(SamplerOptions.DRAWS, 1500);

  /**
   * A standard normal vector, with a coordinate for its sum that is held close to it if {@code tie}
   * is not 0, and correlations {@code rho} along it.
   */
  private record Series(int dimension, double rho, double tie) implements Target {
    @Override
    public double logDensity(double[] x, double[] gradient) {
      Arrays.fill(gradient, 0);
      double sum = 0;
      double logDensity = 0;
      for (int i = 1; i < dimension; i++) {
        double before = i == 1 ? 0 : rho;
        double residual = x[i] - before * x[i - 1];
        double pull = residual / (1 - before * before);
        logDensity -= pull * residual / 2;
        gradient[i] -= pull;
        gradient[i - 1] += before * pull;
        sum += x[i];
      }
      double share = tie == 0 ? 0 : 1 / Math.sqrt(dimension - 1.0);
      double gap = x[0] - share * sum;
      double pull = tie == 0 ? gap : gap / (tie * tie);
      gradient[0] -= pull;
      for (int i = 1; i < dimension; i++) {
        gradient[i] += share * pull;
      }
      return logDensity - pull * gap / 2;
    }

    @Override
    public String coordinateName(int coordinate) {
      return "x" + coordinate;
    }

    @Override
    public List<String> outputNames() {
      return List.of("x0", "x9");
    }

    @Override
    public void outputs(double[] position, double[] outputs) {
      outputs[0] = position[0];
      outputs[1] = position[9];
    }
  }

  @ParameterizedTest
  @CsvSource({"200, 0, 0, Diagonal", "1200, 0.97, 0, Sparse", "1200, 0, 0.05, LowRank"})
  void aRicherMetricIsKeptWhereItPays(int dimension, double rho, double tie, String kind) {
    Sampling run = Sampling.of(new Series(dimension, rho, tie), LEAPFROG);
    assertThat(run.states())
        .map(
            state ->
                WhitenedSpace.read(ByteReader.ofVersioned(state)).metric.getClass().getSimpleName())
        .containsOnly(kind);
    assertThat(run.meanStatistic("n_leapfrog__")).isLessThan(20);
    run.assertMoments(0, 0, Math.hypot(1, tie));
    run.assertMoments(1, 0, 1);
  }

  @Test
  void aChainThatIsStoppedAnywhereChoosesTheSame() {
    Target target = new Series(160, 0.9, 0);
    Plan plan = Planner.choose(target, LEAPFROG.with(SamplerOptions.WARMUP, 150), 1).plan();
    Chain whole = Chain.start(target, plan, 1);
    Chain resumed = Chain.start(target, plan, 1);
    for (int i = 0; i < 160; i++) {
      whole.advance();
      resumed = Chain.resume(target, plan, resumed.state());
      resumed.advance();
    }
    assertThat(resumed.state()).isEqualTo(whole.state());
  }
}
