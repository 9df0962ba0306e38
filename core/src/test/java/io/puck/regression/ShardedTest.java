package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Target;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.ShardedDesign;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.sampler.options.Options;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.table.CsvText;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardedTest {
  private static final CsvText DATA = Regressions.simulated(2700);

  private static Regression sharded(CsvText data, String formula, String family) {
    Family parsed = Family.parse(family);
    Table table =
        Table.read(data, Calibration.needs(Formula.parse(formula, data.columns()), parsed));
    DesignPlan plan = new DesignPlan(Calibration.of(formula, parsed, data.columns(), table), true);
    return new Regression(
        plan, new PriorStatements(List.of()), ShardedDesign.of(plan, table), false);
  }

  @ParameterizedTest
  @CsvSource({
    "b ~ x * f + z,bernoulli",
    "r | weights(w) ~ x + f,gaussian",
    "k ~ 0 + z + offset(log(n)),negbinomial",
    "f ~ x,categorical",
    "r ~ x + (1 + z | f),student"
  })
  void shardsGiveTheDensityOfTheWhole(String formula, String family) {
    Regression parts = sharded(DATA, formula, family);
    Regression whole = Regressions.of(DATA, formula, family);
    assertThat(parts.priors()).isEqualTo(whole.priors());
    Target target = parts.posterior().newTarget();
    GradientCheck.require(target, RandomStream.of(1, 1));
    // Group effects have coordinates that a search has found, and so agree less closely.
    double tolerance = target.standardised().isPresent() ? 1e-2 : 1e-8;
    double[] position = new double[target.dimension()];
    Arrays.setAll(position, i -> 0.1 * Math.sin(i + 1));
    assertThat(figures(target, position))
        .containsExactly(figures(whole.posterior().newTarget(), position), within(tolerance));
  }

  private static double[] figures(Target target, double[] position) {
    double[] gradient = new double[position.length];
    double rise =
        target.logDensity(position, gradient)
            - target.logDensity(new double[position.length], gradient);
    double[] outputs = new double[target.outputNames().size()];
    target.outputs(position, outputs);
    return DoubleStream.concat(DoubleStream.of(rise), Arrays.stream(outputs)).toArray();
  }

  @Test
  void tallShardsGetThePlanOfTheWhole() {
    CsvText tall = Regressions.simulated(70_000);
    Target target = sharded(tall, "b ~ x + z", "bernoulli").posterior().newTarget();
    assertThat(target.subsample()).isPresent();
    Choice parts = Planner.choose(target, Options.DEFAULT, 1);
    Choice whole =
        Planner.choose(
            Regressions.of(tall, "b ~ x + z", "bernoulli").posterior().newTarget(),
            Options.DEFAULT,
            1);
    assertThat(parts.plan().settings()).isEqualTo(whole.plan().settings());
    assertThat(parts.passes()).isEqualTo(whole.passes());
  }
}
