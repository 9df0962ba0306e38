package io.puck.spark.job;

import io.puck.diagnostics.Draws;
import io.puck.math.Cancellation;
import io.puck.math.RandomStream;
import io.puck.model.density.Spelling;
import io.puck.regression.score.ConditionalEffect;
import io.puck.regression.score.ConditionalEffects;
import io.puck.regression.score.Scorer;
import io.puck.report.GroupReport;
import io.puck.report.GroupTables;
import io.puck.report.Report;
import io.puck.report.Simulations;
import io.puck.spark.chains.Sample;
import io.puck.spark.store.DrawSet;
import io.puck.spark.store.RunRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Gathers what a run's report shows. A fault in that is a warning, and never loses the fit. */
final class Reporter {
  private static final int SIMULATIONS = 200;
  private static final int BAND_DRAWS = 500;
  private static final int MOST_PRIORS = 30;
  private static final long STREAM = -4;

  private Reporter() {}

  private static String settings(RunRecord record) {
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
      Optional<Draws> held,
      FitLog log) {
    Optional<Simulations> simulations =
        attempt(
                "The report's predictive check",
                () ->
                    model
                        .formula()
                        .filter(formula -> !formula.plan().response().additions().censored())
                        .flatMap(
                            formula ->
                                held.flatMap(draws -> simulate(formula, draws, record.seed()))),
                record,
                log)
            .flatMap(Function.identity());
    Optional<List<ConditionalEffect>> effects =
        model
            .formula()
            .map(
                formula ->
                    attempt(
                            "The report's plots of effects",
                            () -> effects(formula, sample.draws()),
                            record,
                            log)
                        .orElse(List.of()));
    return page(
        title, () -> whole(title, record, model, sample, simulations, effects), record, log);
  }

  static String html(
      String title, RunRecord record, List<String> notes, GroupTables tables, FitLog log) {
    return page(
        title,
        () ->
            new GroupReport(
                    title,
                    record.is(RunRecord.Status.CONVERGED),
                    record.list("warnings"),
                    Stream.concat(notes.stream(), Stream.of(settings(record))).toList(),
                    tables)
                .html(),
        record,
        log);
  }

  static String page(String title, Supplier<String> whole, RunRecord record, FitLog log) {
    return attempt("The report", whole, record, log)
        .orElseGet(
            () ->
                Report.verdictOnly(
                    title, record.is(RunRecord.Status.CONVERGED), record.list("warnings")));
  }

  private static <T> Optional<T> attempt(
      String what, Supplier<T> work, RunRecord record, FitLog log) {
    try {
      return Optional.of(work.get());
    } catch (CancellationException e) {
      throw e;
    } catch (Exception | StackOverflowError | OutOfMemoryError | AssertionError e) {
      // An interrupted read fails in its own way, and must still stop the fit.
      Cancellation.check();
      log.warn(
          List.of(
              what
                  + " could not be made ("
                  + e
                  + "). The draws and the summary are not affected."));
      record.set("warnings", log.warnings());
      return Optional.empty();
    }
  }

  private static String whole(
      String title,
      RunRecord record,
      ModelSpec.Prepared model,
      Sample sample,
      Optional<Simulations> simulations,
      Optional<List<ConditionalEffect>> effects) {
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
    return new Report(
            title,
            record.is(RunRecord.Status.CONVERGED),
            record.list("warnings"),
            facts,
            sample.summaries(),
            sample.chains().size(),
            sample.draws()::column,
            simulations,
            effects)
        .html();
  }

  private static Optional<Simulations> simulate(
      ModelSpec.Scorable formula, Draws draws, long seed) {
    Scorer scorer =
        new Scorer(
            formula.plan(), draws.pooled(Scorer.variables(formula.plan()), SIMULATIONS), seed);
    return Simulations.of(
        formula.plan().formula().response().label(),
        scorer,
        formula.sample(),
        RandomStream.of(seed, STREAM));
  }

  private static List<ConditionalEffect> effects(ModelSpec.Scorable formula, DrawSet draws) {
    ConditionalEffects effects =
        new ConditionalEffects(formula.plan().calibration(), formula.extents());
    double[][] values =
        effects.variables().stream()
            .map(
                name ->
                    draws.load(draws.names().indexOf(name), 1).pooled(List.of(name), BAND_DRAWS)[0])
            .toArray(double[][]::new);
    return values.length == 0 ? List.of() : effects.of(values);
  }
}
