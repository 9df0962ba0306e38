package io.puck.spark.chains;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.diagnostics.Summary;
import io.puck.model.density.Posterior;
import io.puck.model.density.Remainders;
import io.puck.model.density.Target;
import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.prior.PriorStatements;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.planning.Choice;
import io.puck.sampler.planning.Planner;
import io.puck.spark.LocalSpark;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.DrawSet;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Table;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** A model whose bounds are too small. */
class BrokenBoundTest implements Rounds.Host {
  private final Target honest = honest();
  private final List<Boolean> subsampled = new ArrayList<>();

  private static Target honest() {
    Dataset<Row> rows =
        LocalSpark.unsplit()
            .range(60_000)
            .selectExpr("sin(id * id) AS x", "sin(id * id) + tan(id * 7) > 1 AS y");
    DatasetSource source = new DatasetSource(rows, Conventions.DEFAULT);
    try (Table table = Table.read(source, Needs.of(List.of("y", "x")))) {
      DesignPlan plan =
          new DesignPlan(
              Calibration.of("y ~ x", Family.of("bernoulli"), source.columns(), table), true);
      return new Regression(plan, new PriorStatements(List.of()), table, null, false)
          .posterior()
          .newTarget();
    }
  }

  /** The same, but that one method's result is changed. */
  private static <T> T altered(Class<T> type, T real, String name, UnaryOperator<Object> change) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result = method.invoke(real, arguments);
              return method.getName().equals(name) ? change.apply(result) : result;
            }));
  }

  @Test
  void aBoundThatFailsEndsInFullPasses() {
    Choice choice = Planner.choose(honest, Options.DEFAULT, 1);
    Target approximation = choice.plan().subsampling(honest).approximation();
    Remainders real = approximation.remainders().orElseThrow();
    Remainders wrong =
        altered(
            Remainders.class,
            altered(Remainders.class, real, "size", size -> 0.0),
            "rate",
            rate -> 1.0);
    Target lying = altered(Target.class, approximation, "remainders", each -> Optional.of(wrong));
    Engine engine =
        Engine.inline(
            new Posterior<>("", data -> subsampled.get(subsampled.size() - 1) ? lying : honest));
    List<String> columns =
        Stream.concat(Chain.STATISTICS.stream(), honest.outputNames().stream()).toList();

    Sample sample =
        new Rounds(engine, columns, new StoppingRule(1000, 0, StoppingRule.NEVER), this)
            .run(choice)
            .orElseThrow();

    assertThat(subsampled).containsExactly(true, false);
    assertThat(sample.choice().reason()).startsWith("a bound of the subsampled accept step failed");
    assertThat(sample.findings(1).pass()).isTrue();
  }

  @Override
  public void begin(Choice choice, boolean afresh) {
    subsampled.add(choice.plan().isSubsampled());
  }

  @Override
  public Choice cold() {
    return Planner.withFullPasses(honest, Options.DEFAULT, 1);
  }

  @Override
  public Checkpoints checkpoints() {
    return null;
  }

  @Override
  public Round.Checkpointing checkpointing() {
    return Round.Checkpointing.ALWAYS;
  }

  @Override
  public boolean spills(Settings settings) {
    return false;
  }

  @Override
  public List<ChainOutput> sample(
      Settings settings, Function<Progress.Sink, List<ChainOutput>> round) {
    return round.apply(Progress.Sink.NONE);
  }

  @Override
  public List<Summary> summarise(DrawSet draws, boolean spilled) {
    return SpilledDraws.summariseHere(draws);
  }

  @Override
  public Target target() {
    return honest;
  }
}
