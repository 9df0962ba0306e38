package io.puck.model.density;

import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.math.Special;
import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import io.puck.sampler.Sampling;
import io.puck.sampler.options.Options;
import java.util.List;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

/** Trajectories alternate with a model's own updates. */
class UpdateTest {
  /** x is normal around 0 or, with probability 0.3, around 2; the indicator is drawn given x. */
  private static class Mixture implements Model {
    @Override
    public List<String> columns() {
      return List.of();
    }

    @Override
    public void setUp(Data data) {}

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.updated("k", 0), Parameter.real("x"));
    }

    @Override
    public double logDensity(double[] values, double[] gradient) {
      double gap = values[1] - 2 * values[0];
      gradient[1] -= gap;
      return -gap * gap / 2;
    }

    @Override
    public void update(double[] values, RandomGenerator random) {
      values[0] =
          random.nextDouble() < Special.sigmoid(Math.log(3.0 / 7) + 2 * values[1] - 2) ? 1 : 0;
    }
  }

  private static Target target(Model model) {
    return new ConstrainedTarget(new UserDensity(() -> model, null));
  }

  @Test
  void aDiscreteVariableHasItsExactPosterior() {
    Sampling sampling = Sampling.of(target(new Mixture()), Options.DEFAULT.with(DRAWS, 4000));
    sampling.assertMoments(0, 0.3, Math.sqrt(0.21));
    sampling.assertMoments(1, 0.6, Math.sqrt(1 + 4 * 0.21));
  }

  @Test
  void anUpdateThatLeavesTheSupportIsNamed() {
    Model broken =
        new Mixture() {
          @Override
          public void update(double[] values, RandomGenerator random) {
            values[0] = Double.NaN;
          }
        };
    assertThatThrownBy(() -> Sampling.of(target(broken), Options.DEFAULT))
        .hasMessageContaining("After the model's update()");
  }
}
