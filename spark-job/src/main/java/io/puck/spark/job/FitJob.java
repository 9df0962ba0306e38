package io.puck.spark.job;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.Chain;
import io.puck.sampler.ChainResult;
import io.puck.sampler.Options;
import io.puck.sampler.Settings;
import io.puck.spark.input.Sources;
import io.puck.spark.store.DrawsTable;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.ArrayList;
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

/** One fit: read, check, sample, diagnose, write. */
public final class FitJob {
  private static final int MOST_PRIORS_SHOWN = 30;

  private final SparkSession spark;
  private final ModelSpec spec;
  private final Options options;
  private final Output output;
  private final Stopwatch stopwatch = new Stopwatch();
  private final List<String> warnings = new ArrayList<>();

  public FitJob(SparkSession spark, ModelSpec spec, Options options, Output output) {
    this.spark = spark;
    this.spec = spec;
    this.options = options;
    this.output = output;
  }

  public static String version() {
    return Objects.requireNonNullElse(
        FitJob.class.getPackage().getImplementationVersion(), "development");
  }

  public Run run(Source source) {
    try {
      return fit(source);
    } catch (Exception e) {
      // Spark wraps what a task throws.
      if (Sources.rootCause(e) instanceof BadInputException cause) {
        throw cause;
      }
      throw e;
    }
  }

  private Run fit(Source source) {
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
    Settings settings;
    List<String> columns;
    try (Table table = spec.read(source)) {
      stopwatch.lap("read");
      Optional<Run> finished = claim.flatMap(each -> each.finished(table));
      if (finished.isPresent()) {
        output.say(
            output.folder() + " holds this run, finished. Give --overwrite to run it again.");
        finished.get().warnings().forEach(this::warn);
        return finished.get();
      }
      table.warnings().forEach(this::warn);
      model = spec.prepare(source, table, budget::requireData);
      Target target = model.posterior().newTarget();
      columns = columns(target);
      settings = options.resolve(target.dimension(), seed);
      budget.requireDraws(settings, columns.size());
      model.warnings().forEach(this::warn);
      ledger.begin(spark.version(), table, model, settings, warnings);
      announce(model, settings, table.rows(), target.dimension());
      stopwatch.lap("prepare");
    }
    try {
      return sample(model, settings, columns, ledger);
    } catch (Exception e) {
      ledger.fail(e);
      throw e;
    }
  }

  private Run sample(
      ModelSpec.Prepared model, Settings settings, List<String> columns, Ledger ledger) {
    List<Chains.Finished> chains =
        Chains.run(spark.sparkContext(), model.posterior(), settings, output);
    stopwatch.lap("sample");
    if (spec instanceof FormulaSpec) {
      reportKernel(chains);
    }
    List<ChainResult> results = chains.stream().map(Chains.Finished::result).toList();
    Draws draws = new Draws(columns, results.stream().map(ChainResult::columns).toList());
    int energy = columns.indexOf("energy__");
    List<ChainHealth> health =
        results.stream()
            .map(
                each ->
                    new ChainHealth(
                        settings.draws(),
                        each.divergences(),
                        each.depthHits(),
                        ChainHealth.ebfmi(each.columns()[energy])))
            .toList();
    List<Summary> summaries = Summary.of(draws, name -> !Chain.STATISTICS.contains(name));
    Verdict verdict = Verdict.of(summaries, health);
    verdict.warnings().forEach(this::warn);
    stopwatch.lap("diagnose");
    Run run =
        new Run(
            summaries,
            verdict.converged(),
            warnings,
            settings.seed(),
            session -> DrawsTable.toDataFrame(session, draws));
    ledger.finish(chains, health, draws, run, stopwatch);
    output.say(
        (run.converged() ? "Converged." : "Not converged.")
            + (output.folder() == null ? "" : " The run is in " + output.folder() + "."));
    return run;
  }

  private static List<String> columns(Target target) {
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
    return columns;
  }

  private void announce(ModelSpec.Prepared model, Settings settings, int rows, int dimension) {
    model.notes().forEach(output::say);
    if (!model.priors().isEmpty()) {
      output.say("Priors:");
      model.priors().stream().limit(MOST_PRIORS_SHOWN).forEach(prior -> output.say("  " + prior));
      if (model.priors().size() > MOST_PRIORS_SHOWN) {
        output.say(
            "  and " + (model.priors().size() - MOST_PRIORS_SHOWN) + " more, listed in run.json");
      }
    }
    output.say(
        String.format(
            Locale.ROOT,
            "Sampling %,d parameters on %,d rows: %d chains of %,d warm-up iterations and %,d"
                + " draws, %s with a %s metric, seed %d.",
            dimension,
            rows,
            settings.chains(),
            settings.warmup(),
            settings.draws(),
            settings.algorithm(),
            Options.label(settings.metric()),
            settings.seed()));
  }

  private void reportKernel(List<Chains.Finished> chains) {
    long scalar = chains.stream().filter(chain -> !chain.vectorKernel()).count();
    output.say(
        scalar == 0
            ? "All chains ran on the vector kernel."
            : scalar
                + " of "
                + chains.size()
                + " chains ran on the scalar kernel, which gives the same draws more slowly. For"
                + " the vector kernel, add --add-modules=jdk.incubator.vector to spark."
                + (spark.sparkContext().isLocal() ? "driver" : "executor")
                + ".extraJavaOptions.");
  }

  private void warn(String warning) {
    warnings.add(warning);
    output.say("Warning: " + warning);
  }
}
