package io.puck.regression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.model.density.GradientCheck;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.Counted;
import io.puck.regression.design.Design;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.ShardedDesign;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.table.Chunks;
import io.puck.table.CsvText;
import io.puck.table.Shards;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ShardedTest {
  private static final CsvText DATA = Regressions.simulated(2700);

  static Regression sharded(CsvText data, String formula, String family) {
    return sharded(data, formula, family, 0);
  }

  private static Regression sharded(
      CsvText data, String formula, String family, long mostCollapsed) {
    Family parsed = Family.parse(family);
    Table table =
        Table.read(data, Calibration.needs(Formula.parse(formula, data.columns()), parsed));
    DesignPlan plan = new DesignPlan(Calibration.of(formula, parsed, data.columns(), table), true);
    return new Regression(
        plan,
        new PriorStatements(List.of()),
        ShardedDesign.of(plan, table, Counted.of(plan, false)),
        mostCollapsed,
        false);
  }

  @ParameterizedTest
  @CsvSource({
    "b ~ x * f + z,bernoulli",
    "r | weights(w) ~ x + f,gaussian",
    "k ~ 0 + z + offset(log(n)),negbinomial",
    "f ~ x,categorical",
    "'bf(r | cens(b) + se(w, TRUE) ~ z + f, sigma ~ g + offset(z))',gaussian",
    "k ~ mo(b) + z,hurdle_poisson",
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
  void shardsWhoseRowsRepeatAreCollapsedWhereTheyAre() {
    CsvText data = CsvText.of("y,f", 70_000, i -> i % 3 % 2 + "," + "abcde".charAt(i % 7 % 5));
    Regression collapsed = sharded(data, "y ~ f", "bernoulli", 1 << 20);
    double[] position = {0.1, 0.2, -0.3, 0.4, 0};
    assertThat(collapsed.usesShards()).isFalse();
    assertThat(collapsed.design().rows()).isEqualTo(5);
    Regression apart = sharded(data, "y ~ f", "bernoulli", 100);
    assertThat(apart.usesShards()).isTrue();
    assertThat(figures(collapsed.posterior().newTarget(), position))
        .containsExactly(figures(apart.posterior().newTarget(), position), within(1e-8))
        .containsExactly(figures(apart.gathered().newTarget(), position), within(1e-8));
  }

  @Test
  void proposalsThatAreEvaluatedAheadTakeFewJobsAndChangeNoDraw() {
    Posterior<?> parts = sharded(DATA, "b ~ x + z", "bernoulli").posterior();
    Plan plan = Planner.choose(parts.newTarget(), Options.DEFAULT, 1).plan();
    assertThat(plan.settings().isKickless()).isTrue();
    AtomicInteger jobs = new AtomicInteger();
    Chain remote = Chain.start(counting(parts, jobs), plan, 1);
    jobs.set(0);
    double[][] draws = remote.run().columns();
    assertThat(jobs.get()).isBetween(1, 3);
    Target local = sharded(DATA, "b ~ x + z", "bernoulli").gathered().newTarget();
    assertThat(draws[Chain.STATISTICS.size()])
        .containsExactly(Chain.start(local, plan, 1).run().columns()[Chain.STATISTICS.size()]);
  }

  @SuppressWarnings("unchecked")
  private static <D> Target counting(Posterior<D> posterior, AtomicInteger jobs) {
    Shards<Design> shards = (Shards<Design>) posterior.data();
    return posterior
        .recipe()
        .bind(
            (D)
                new Shards<Design>() {
                  @Override
                  public <R extends Serializable> R fold(
                      Extract<Design, R> extract, Chunks.Merge<R> merge) {
                    jobs.incrementAndGet();
                    return shards.fold(extract, merge);
                  }

                  @Override
                  public void gather(ObjIntConsumer<Design> sink) {
                    shards.gather(sink);
                  }
                });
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
