package io.puck.spark.job;

import io.puck.diagnostics.Verdict;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.Chain;
import io.puck.sampler.Choice;
import io.puck.sampler.Options;
import io.puck.sampler.Plan;
import io.puck.sampler.Planner;
import io.puck.spark.input.Sources;
import io.puck.spark.store.DrawsTable;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.table.Source;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** One fit: read, check, sample, diagnose, write. */
public final class FitJob {

  private final SparkSession spark;
  private final ModelSpec spec;
  private final Options options;
  private final Output output;
  private final Stopwatch stopwatch = new Stopwatch();
  private final Narrator narrator;

  public FitJob(SparkSession spark, ModelSpec spec, Options options, Output output) {
    this.spark = spark;
    this.spec = spec;
    this.options = options;
    this.output = output;
    this.narrator = new Narrator(output);
  }

  public static String version() {
    return Objects.requireNonNullElse(
        FitJob.class.getPackage().getImplementationVersion(), "development");
  }

  /**
   * Fits the model, or reports the finished run that the folder already holds.
   *
   * @param path where the source is read from; empty for a DataFrame
   */
  public Run run(@Nullable Source source, String path) {
    return Sources.unwrapping(() -> fit(source, path));
  }

  private Run fit(@Nullable Source source, String path) {
    options.checkCombination();
    Map<String, String> request = new TreeMap<>(spec.identity());
    request.putAll(options.canonical());
    Optional<Claim> claim =
        Optional.ofNullable(output.folder())
            .map(
                name ->
                    new Claim(
                        new RunFolder(name, spark.sparkContext().hadoopConfiguration()),
                        output.overwrite(),
                        request,
                        options.givenSeed()));
    // A picked seed stays small enough for any JSON reader to keep exactly.
    long seed =
        options
            .givenSeed()
            .orElse(
                claim
                    .map(Claim::seed)
                    .orElse(OptionalLong.empty())
                    .orElse(ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE)));
    Ledger ledger = new Ledger(claim.map(Claim::folder), request, seed);
    MemoryBudget budget = new MemoryBudget(spark.sparkContext());
    ModelSpec.Prepared model;
    Choice choice;
    List<String> columns;
    try (Reading reading = spec.read(source, spark.sparkContext().hadoopConfiguration())) {
      stopwatch.lap("read");
      Optional<Run> finished = claim.flatMap(each -> each.finished(reading));
      if (finished.isPresent()) {
        output.say(
            output.folder() + " holds this run, finished. Give --overwrite to run it again.");
        narrator.warn(finished.get().warnings());
        return finished.get();
      }
      reading.table().ifPresent(table -> narrator.warn(table.warnings()));
      model =
          reading
              .preparation()
              .prepare(
                  bytes -> budget.requireData(bytes, reading.rows()),
                  seed,
                  options.integrator().usesSubsets());
      Target target = model.posterior().newTarget();
      columns = columns(target);
      budget.requireDraws(options.resolve(target.dimension(), seed), columns.size());
      narrator.model(model);
      stopwatch.lap("prepare");
      choice = Planner.choose(target, options, seed);
      narrator.warn(choice.warnings());
      ledger.method(choice.plan().settings(), choice.reason(), choice.passes());
      ledger.begin(spark.version(), reading, path, model, narrator.warnings());
      stopwatch.lap("mode");
    }
    try {
      return finish(model, sample(model, choice, columns, ledger), ledger);
    } catch (Exception e) {
      ledger.fail(e);
      throw e;
    }
  }

  /** If a split that was picked automatically mixes poorly, its draws give way to those of NUTS. */
  private Sample sample(
      ModelSpec.Prepared model, Choice choice, List<String> columns, Ledger ledger) {
    Sample first = attempt(model, choice.plan(), choice.reason(), columns);
    Plan fallback = choice.fallback();
    if (fallback == null || !first.mixedPoorly()) {
      return first;
    }
    String reason = "the Gaussian split passed its warm-up but then mixed poorly";
    ledger.method(fallback.settings(), reason, first.warmupPasses() + first.samplingPasses());
    return attempt(model, fallback, reason, columns);
  }

  private Sample attempt(ModelSpec.Prepared model, Plan plan, String reason, List<String> columns) {
    narrator.method(plan.settings(), reason);
    List<Chains.Finished> chains =
        Chains.run(spark.sparkContext(), model.posterior(), plan, output);
    stopwatch.lap("sample");
    Sample sample = Sample.of(chains, columns, plan.settings());
    stopwatch.lap("diagnose");
    return sample;
  }

  private Run finish(ModelSpec.Prepared model, Sample sample, Ledger ledger) {
    if (spec instanceof FormulaSpec) {
      narrator.kernel(sample.chains(), spark.sparkContext().isLocal());
    }
    Verdict verdict = Verdict.of(sample.summaries(), sample.health());
    narrator.warn(verdict.warnings());
    Run run =
        ledger.finish(
            spec.title(), model, sample, verdict.converged(), narrator.warnings(), stopwatch);
    output.say(
        (run.converged() ? "Converged." : "Not converged.")
            + (output.folder() == null ? "" : " The run is in " + output.folder() + "."));
    return run;
  }

  private List<String> columns(Target target) {
    List<String> columns =
        Stream.concat(Chain.STATISTICS.stream(), target.outputNames().stream()).toList();
    Set<String> taken = new HashSet<>(DrawsTable.INDEX);
    for (String name : columns) {
      if (!taken.add(name)) {
        throw new BadInputException(
            "Two columns of the draws would both be named '"
                + name
                + "'. Rename a column, level or parameter.");
      }
    }
    Map<String, String> byLowerCase = new HashMap<>();
    for (String name : spec instanceof FormulaSpec ? List.<String>of() : columns) {
      String twin = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (twin != null) {
        narrator.warn(
            List.of(
                "'"
                    + twin
                    + "' and '"
                    + name
                    + "' differ only in case, so Spark needs spark.sql.caseSensitive=true to read"
                    + " the draws."));
        break;
      }
    }
    return columns;
  }
}
