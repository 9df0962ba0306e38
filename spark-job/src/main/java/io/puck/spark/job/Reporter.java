package io.puck.spark.job;

import io.puck.diagnostics.Draws;
import io.puck.math.RandomStream;
import io.puck.model.density.Spelling;
import io.puck.regression.Scorer;
import io.puck.regression.design.Rows;
import io.puck.report.Report;
import io.puck.report.Simulations;
import io.puck.spark.chains.Sample;
import io.puck.spark.store.RunRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Gathers what a run's report shows. */
final class Reporter {
  private static final int SIMULATIONS = 200;
  private static final int MOST_PRIORS = 30;
  private static final long STREAM = -4;

  private Reporter() {}

  static String settings(RunRecord record) {
    return "Settings: "
        + record.texts("settings").entrySet().stream()
            .map(each -> each.getKey() + " " + each.getValue())
            .collect(Collectors.joining(", "))
        + ", seed "
        + record.seed()
        + ".";
  }

  /** Data are simulated only from draws that the driver has {@code held}. */
  static String html(
      String title,
      RunRecord record,
      ModelSpec.Prepared model,
      Sample sample,
      Optional<Draws> held) {
    List<String> facts = new ArrayList<>(model.notes());
    facts.add(settings(record));
    facts.add(
        "E-BFMI by chain: "
            + Spelling.list(
                sample.health().stream()
                    .map(chain -> String.format(Locale.ROOT, "%.2f", chain.ebfmi()))
                    .toList())
            + ".");
    model.priors().stream().limit(MOST_PRIORS).forEach(prior -> facts.add("Prior: " + prior));
    Optional<Simulations> simulations =
        model
            .formula()
            .flatMap(formula -> held.map(draws -> simulate(formula, draws, record.seed())));
    return new Report(
            title,
            record.is(RunRecord.Status.CONVERGED),
            record.list("warnings"),
            facts,
            sample.summaries(),
            sample.chains().size(),
            sample.draws()::column,
            simulations)
        .html();
  }

  private static Simulations simulate(ModelSpec.Scorable formula, Draws draws, long seed) {
    Scorer scorer =
        new Scorer(
            formula.plan(), draws.pooled(Scorer.variables(formula.plan()), SIMULATIONS), seed);
    RandomStream random = RandomStream.of(seed, STREAM);
    DoubleStream.Builder observed = DoubleStream.builder();
    List<double[]> simulated = new ArrayList<>();
    for (Rows rows : formula.sample()) {
      for (int i = 0; i < rows.count(); i++) {
        observed.add(scorer.response(rows, i));
        simulated.add(scorer.replicate(rows, i, random).clone());
      }
    }
    return new Simulations(
        formula.plan().formula().response().label(),
        observed.build().toArray(),
        simulated.toArray(double[][]::new));
  }
}
