package io.puck.spark.job;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.model.density.Target;
import io.puck.regression.design.Calibration;
import io.puck.sampler.Choice;
import io.puck.sampler.Planner;
import io.puck.sampler.Precedent;
import io.puck.sampler.Settings;
import io.puck.spark.chains.Engine;
import io.puck.spark.chains.Outcome;
import io.puck.spark.chains.Progress;
import io.puck.spark.chains.Round;
import io.puck.spark.chains.Rounds;
import io.puck.spark.chains.Sample;
import io.puck.spark.chains.Spill;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.DrawSet;
import io.puck.spark.store.Ending;
import io.puck.spark.store.FreshRun;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunException;
import io.puck.table.Source;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The fit of one posterior: read, check, sample, diagnose, write. */
final class FitJob {
  private final SparkContext spark;
  private final Request request;
  private final Ledger ledger;
  private final Narrator narrator;
  private final MemoryBudget budget;
  private final Spill spill;
  private final long seed;

  FitJob(SparkSession spark, Request request, Ledger ledger) {
    this.spark = spark.sparkContext();
    this.request = request;
    this.ledger = ledger;
    this.narrator = ledger.narrator;
    this.budget = new MemoryBudget(this.spark);
    this.spill = new Spill(this.spark, ledger::watch);
    this.seed = ledger.record.seed();
  }

  Run run(@Nullable Source source) {
    // A run that has begun has its own plan, and may outlive the one that it started from.
    warmStart().filter(each -> !ledger.repeats()).ifPresent(WarmStart::run);
    Optional<Run> finished;
    ModelSpec.Prepared prepared;
    String key;
    try (Reading reading = Reading.of(request.spec(), source, spark.hadoopConfiguration())) {
      finished = ledger.finished(reading);
      if (finished.filter(ledger::reports).isPresent()) {
        return finished.get();
      }
      reading.table().ifPresent(table -> narrator.warn(table.warnings()));
      boolean subsets = request.options().integrator().usesSubsets();
      ModelSpec.Sizing sizing =
          budget.sizing(
              reading.rows(),
              subsets ? JobOptions.Layout.BROADCAST : request.job().layout(),
              narrator::say);
      prepared =
          reading
              .binding()
              .prepare(reading.table(), new ModelSpec.Preparation(sizing, seed, subsets));
      key =
          ledger.key(reading.fingerprint(), reading.order(request.spec()), layout(prepared).name());
    }
    try (prepared) {
      return new Sampling(prepared, key).run(finished);
    }
  }

  private Optional<WarmStart> warmStart() {
    return Optional.ofNullable(request.job().warmStart())
        .map(folder -> new WarmStart(folder, spark.hadoopConfiguration()));
  }

  private static JobOptions.Layout layout(ModelSpec.Prepared model) {
    return model.shards().isPresent() ? JobOptions.Layout.SHARDED : JobOptions.Layout.BROADCAST;
  }

  /** The work on a model that is ready. */
  private final class Sampling implements Rounds.Host {
    private final ModelSpec.Prepared model;
    private final String key;
    private final Target target;
    private final List<String> columns;
    private final Optional<Checkpoints> checkpoints;

    Sampling(ModelSpec.Prepared model, String key) {
      this.model = model;
      this.key = key;
      this.target = model.posterior().newTarget();
      this.columns = DrawColumns.of(target, List.of());
      this.checkpoints = ledger.checkpoints(key);
    }

    Run run(Optional<Run> finished) {
      spills(request.options().resolve(target.dimension(), seed));
      narrator.warn(model.formula().isPresent() ? List.of() : DrawColumns.lookAlikes(columns));
      narrator.model(model);
      ledger.record.set("priors", model.priors());
      ledger.stopwatch.lap("prepare");
      Optional<Ending> ending =
          finished.flatMap(Run::ending).filter(each -> each.key().equals(key));
      Choice choice = choose(ending);
      ledger.method(choice, layout(model));
      ledger.begin(
          checkpoints,
          () ->
              ending.ifPresent(
                  each -> {
                    checkpoints.orElseThrow().reopen(each, finished.orElseThrow());
                    checkpoints.orElseThrow().save(choice);
                  }));
      ledger.stopwatch.lap("mode");
      Optional<Sample> sample;
      try (Engine engine = Engine.of(spark, model.posterior(), ledger::watch)) {
        sample = new Rounds(engine, columns, ledger.goal, this).run(choice);
      }
      return finish(
          sample.orElseThrow(
              () ->
                  new RunException(
                      "--max-time ran out before every chain had finished its warm-up. "
                          + (checkpoints.isPresent()
                              ? "Repeat the command to go on from the checkpoints."
                              : "Allow more time."))));
    }

    private Choice choose(Optional<Ending> ending) {
      Optional<Choice> earlier =
          ending
              .map(Ending::choice)
              .or(() -> checkpoints.filter(each -> ledger.repeats()).flatMap(Checkpoints::choice));
      if (ledger.repeats()) {
        narrator.say(
            earlier.isEmpty()
                ? "The folder has no checkpoints for these rows in this order and layout, so the"
                    + " chains start again."
                : ending.isPresent()
                    ? "Extending the finished run."
                    : "Going on from the checkpoints.");
      }
      Choice choice =
          earlier.orElseGet(
              () ->
                  Planner.choose(
                      target,
                      request.options(),
                      seed,
                      warmStart().flatMap(each -> each.precedent(target, narrator))));
      narrator.warn(choice.warnings());
      return choice.withDraws(Math.max(choice.plan().settings().draws(), ledger.goal.draws()));
    }

    @Override
    public void begin(Choice choice, boolean afresh) {
      checkpoints.ifPresent(each -> each.save(choice));
      ledger.method(choice, layout(model));
      if (afresh) {
        narrator.method(choice.plan().settings(), choice.reason());
      } else {
        narrator.say(
            String.format(
                Locale.ROOT,
                "Extending each chain to %,d draws, for --target-ess.",
                choice.plan().settings().draws()));
      }
    }

    @Override
    public Choice cold() {
      Choice choice = Planner.choose(target, request.options(), seed);
      narrator.warn(choice.warnings());
      return choice;
    }

    @Override
    public @Nullable Checkpoints checkpoints() {
      return checkpoints.orElse(null);
    }

    @Override
    public Round.Care care() {
      return Round.Care.FULL;
    }

    @Override
    public boolean spills(Settings settings) {
      return budget.spills(settings, columns.size(), checkpoints.isPresent());
    }

    @Override
    public List<Outcome> sample(Settings settings, Function<Progress.Sink, List<Outcome>> round) {
      try (Progress progress = narrator.progress(settings)) {
        List<Outcome> outcomes = round.apply(progress::update);
        IntStream.range(0, outcomes.size())
            .forEach(c -> progress.update(c, outcomes.get(c).tally().iterations()));
        return outcomes;
      } finally {
        ledger.stopwatch.lap("sample");
      }
    }

    @Override
    public List<Summary> summarise(DrawSet draws, boolean spilled) {
      List<Summary> summaries = spilled ? spill.summarise(draws) : Spill.summariseHere(draws);
      ledger.stopwatch.lap("diagnose");
      return summaries;
    }

    private Run finish(Sample sample) {
      if (model.formula().isPresent() && model.shards().isEmpty()) {
        narrator.kernel(sample.chains(), spark.isLocal());
      }
      if (checkpoints.isPresent() && !sample.chains().stream().allMatch(Outcome::checkpointed)) {
        narrator.warn(
            List.of(
                "Some executors could not see "
                    + request.output().folder()
                    + ", so their chains ran without checkpoints. Put --out on a file system that"
                    + " they share."));
      }
      Verdict verdict = sample.verdict(ledger.goal);
      narrator.warn(verdict.warnings());
      ledger.chains(sample);
      ledger.conclude(verdict.converged(), sample.stopped());
      Optional<Calibration> calibration =
          model.formula().map(formula -> formula.plan().calibration());
      Optional<Ending> ending =
          Optional.of(
              new Ending(
                  key,
                  Precedent.signature(target),
                  sample.choice(),
                  sample.chains().stream().map(Outcome::state).toList()));
      Optional<Draws> held =
          sample.spilled() ? Optional.empty() : Optional.of(sample.draws().load(0, columns.size()));
      String report = Reporter.html(request.spec().title(), ledger.record, model, sample, held);
      if (held.isPresent()) {
        Run run =
            new FreshRun(
                ledger.record, sample.summaries(), calibration, ending, held.get(), report);
        ledger.finish(run::writeTo);
        return run;
      }
      narrator.say("The draws are too large for the driver, so the executors write them.");
      List<String> staged = spill.stage(sample.draws(), checkpoints.orElseThrow());
      ledger.finish(
          folder -> {
            folder.adoptDraws(staged);
            folder.writeFindings(sample.summaries(), calibration, ending, report);
          });
      return ledger.stored();
    }
  }
}
