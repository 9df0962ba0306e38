package io.puck.spark.job;

import io.puck.diagnostics.ChainHealth;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.regression.design.Calibration;
import io.puck.sampler.Options;
import io.puck.sampler.Settings;
import io.puck.spark.input.Sources;
import io.puck.spark.store.DrawsTable;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.RunRecord;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Keeps a fit's run folder up to date. Without a folder it keeps nothing. */
final class Ledger {
  private final Optional<RunFolder> folder;
  private final RunRecord record;
  private double passesBefore;

  Ledger(Optional<RunFolder> folder, Map<String, String> request, long seed) {
    this.folder = folder;
    this.record = RunRecord.start(request, seed);
  }

  /** Notes the method that is about to sample, and the passes spent before it. */
  void method(Settings settings, String reason, double passes) {
    passesBefore += passes;
    Map<String, Object> resolved = new TreeMap<>();
    resolved.put("integrator", Options.label(settings.integrator()));
    if (settings.subsets() > 0) {
      resolved.put("subsets", settings.subsets());
    }
    resolved.put("chains", settings.chains());
    resolved.put("warmup", settings.warmup());
    resolved.put("draws", settings.draws());
    resolved.put("thin", settings.thin());
    resolved.put("sampler", Options.label(settings.algorithm()));
    resolved.put("metric", Options.label(settings.metric()));
    Optional.ofNullable(settings.steps()).ifPresent(steps -> resolved.put("steps", steps));
    Optional.ofNullable(settings.stepSize())
        .ifPresentOrElse(
            stepSize -> resolved.put("step-size", stepSize),
            () -> resolved.put("target-accept", settings.targetAccept()));
    if (settings.algorithm() == Settings.Algorithm.NUTS) {
      resolved.put("max-depth", settings.maxDepth());
    }
    record.set("settings", resolved);
    record.set("reason", reason);
  }

  /**
   * @param path where the table was read from; empty for a DataFrame
   */
  void begin(
      String sparkVersion,
      Reading data,
      String path,
      ModelSpec.Prepared model,
      List<String> warnings) {
    record.set("priors", model.priors());
    record.set(
        "data",
        sorted(
            Map.of(
                "fingerprint",
                data.fingerprint(),
                "columns",
                data.names(),
                "rows",
                data.rows(),
                "path",
                path,
                "dropped",
                data.dropped())));
    record.set(
        "versions",
        sorted(
            Map.of(
                "puck",
                FitJob.version(),
                "spark",
                sparkVersion,
                "java",
                Runtime.version().toString())));
    record.set("warnings", warnings);
    folder.ifPresent(each -> each.begin(record));
  }

  Run finish(
      String title,
      ModelSpec.Prepared model,
      Sample sample,
      boolean converged,
      List<String> warnings,
      Stopwatch stopwatch) {
    List<Chains.Finished> chains = sample.chains();
    List<ChainHealth> health = sample.health();
    List<Map<String, Object>> byChain = new ArrayList<>();
    for (int c = 0; c < chains.size(); c++) {
      Map<String, Object> chain = new TreeMap<>();
      chain.put("step-size", chains.get(c).result().stepSize());
      chain.put("kernel", chains.get(c).vectorKernel() ? "vector" : "scalar");
      chain.put("divergences", health.get(c).divergences());
      chain.put("max-depth-hits", health.get(c).depthHits());
      DoubleStream.of(health.get(c).ebfmi())
          .filter(Double::isFinite)
          .forEach(ebfmi -> chain.put("e-bfmi", ebfmi));
      byChain.add(chain);
    }
    record.set("chains", byChain);
    record.set(
        "passes",
        sorted(
            Map.of(
                "warmup",
                passesBefore + sample.warmupPasses(),
                "sampling",
                sample.samplingPasses())));
    record.set("warnings", warnings);
    record.setStatus(converged ? RunRecord.Status.CONVERGED : RunRecord.Status.NOT_CONVERGED);
    Run run =
        run(
            record,
            sample.summaries(),
            sample.draws(),
            model.formula().map(formula -> formula.plan().calibration()),
            Reporter.html(title, record, model, sample));
    folder.ifPresent(each -> each.writeResults(run));
    stopwatch.lap("write");
    record.set("seconds", stopwatch.seconds());
    folder.ifPresent(each -> each.complete(record));
    return run;
  }

  /** Apart, so that the run keeps no hold on the model's data. */
  private static Run run(
      RunRecord record,
      List<Summary> summaries,
      Draws draws,
      Optional<Calibration> model,
      String report) {
    return new Run(
        record,
        summaries,
        () -> model,
        wanted -> draws,
        () -> report,
        spark -> DrawsTable.toDataFrame(spark, draws));
  }

  void fail(Exception failure) {
    record.setStatus(RunRecord.Status.FAILED);
    record.set("error", Sources.firstLine(Sources.rootCause(failure)));
    try {
      folder.ifPresent(each -> each.update(record));
    } catch (UncheckedIOException e) {
      failure.addSuppressed(e);
    }
  }

  private static Map<String, Object> sorted(Map<String, ?> fields) {
    return new TreeMap<>(fields);
  }
}
