package io.puck.spark.job;

import io.puck.diagnostics.ChainHealth;
import io.puck.math.ByteWriter;
import io.puck.sampler.Choice;
import io.puck.sampler.Options;
import io.puck.spark.chains.Goal;
import io.puck.spark.chains.Outcome;
import io.puck.spark.chains.Sample;
import io.puck.spark.input.Sources;
import io.puck.spark.store.Checkpoints;
import io.puck.spark.store.Lease;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunException;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.RunRecord;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.DoubleStream;
import org.apache.spark.sql.SparkSession;

/** Keeps a fit's record, and its run folder up to date. Without a folder it saves nothing. */
final class Ledger implements AutoCloseable {
  final Stopwatch stopwatch = new Stopwatch();
  final Narrator narrator;
  final Goal goal;
  final RunRecord record;

  private final Request request;
  private final String path;
  private final Optional<Claim> claim;
  private Optional<Lease> lease = Optional.empty();
  private boolean begun;

  /**
   * @param path where the table is read from; empty for a DataFrame
   */
  Ledger(SparkSession spark, Request request, String path) {
    this.request = request;
    this.path = path;
    this.narrator = new Narrator(request.output());
    this.goal = request.job().goal(request.options());
    this.claim =
        Optional.ofNullable(request.output().folder())
            .map(
                name ->
                    new Claim(
                        new RunFolder(name, spark.sparkContext().hadoopConfiguration()), request));
    // A picked seed stays small enough for any JSON reader to keep exactly.
    long picked =
        claim
            .flatMap(Claim::repeated)
            .map(RunRecord::seed)
            .orElse((long) ThreadLocalRandom.current().nextInt(Integer.MAX_VALUE));
    this.record =
        RunRecord.start(request.canonical(), request.options().givenSeed().orElse(picked));
    record.set("csv", request.job().csv().given());
    record.set(
        "versions",
        new TreeMap<>(
            Map.of(
                "puck",
                RunRecord.version(),
                "spark",
                spark.version(),
                "java",
                Runtime.version().toString())));
  }

  /** Whether the folder holds an earlier run of this command, finished or not. */
  boolean repeats() {
    return claim.flatMap(Claim::repeated).isPresent();
  }

  /** See {@link Claim#finished}. */
  Optional<Run> finished(Reading data) {
    stopwatch.lap("read");
    record.set(
        "data",
        new TreeMap<>(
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
    return claim.flatMap(each -> each.finished(data));
  }

  /** Reports a finished run, if it has all that is asked for. */
  boolean reports(Run run) {
    boolean suffices = claim.orElseThrow().suffices(run, goal);
    if (suffices) {
      narrator.say(
          request.output().folder()
              + " holds this run, finished. Give --overwrite to run it again.");
      narrator.warn(run.warnings());
    }
    return suffices;
  }

  /**
   * Names the work that may be reused: that of the same command and seed, with these facts about
   * its data.
   */
  String key(String... facts) {
    ByteWriter key = new ByteWriter().wide(record.seed());
    request
        .canonical()
        .forEach(
            (option, value) -> {
              if (!Request.FLEXIBLE.contains(option)) {
                key.text(option).text(value);
              }
            });
    return key.list(List.of(facts), key::text).digest();
  }

  Optional<Checkpoints> checkpoints(String key) {
    return claim.map(each -> each.folder().checkpoints(key));
  }

  /**
   * Takes the folder over, once the input has passed its checks.
   *
   * @param rescue saves what is needed of the old results before they go
   */
  void begin(Optional<Checkpoints> checkpoints, Runnable rescue) {
    record.set("warnings", narrator.warnings());
    claim.ifPresent(Claim::requireUnchanged);
    lease = claim.map(each -> each.folder().lease());
    change(
        folder -> {
          claim.orElseThrow().requireUnchanged();
          rescue.run();
          begun = true;
          folder.begin(record, checkpoints.filter(each -> repeats()));
          checkpoints.orElseThrow().open();
        });
  }

  /** Throws if another driver has taken the folder over. */
  void watch() {
    lease.ifPresent(Lease::check);
  }

  /** Notes the method that is about to sample. */
  void method(Choice choice, JobOptions.Layout layout) {
    Map<String, Object> settings = choice.plan().settings().describe();
    settings.put("layout", Options.label(layout));
    record.set("settings", settings);
    record.set("reason", choice.reason());
  }

  /** Notes how the chains fared. */
  void chains(Sample sample) {
    List<ChainHealth> health = sample.health();
    List<Map<String, Object>> byChain = new ArrayList<>();
    for (Outcome outcome : sample.chains()) {
      ChainHealth own = health.get(byChain.size());
      Map<String, Object> chain = new TreeMap<>();
      chain.put("step-size", outcome.tally().stepSize());
      chain.put("kernel", outcome.vectorKernel() ? "vector" : "scalar");
      chain.put("divergences", own.divergences());
      chain.put("max-depth-hits", own.depthHits());
      chain.put("resumed-at", outcome.resumedAt());
      chain.put("checkpoint-seconds", Math.round(1000 * outcome.checkpointSeconds()) / 1000.0);
      DoubleStream.of(own.ebfmi())
          .filter(Double::isFinite)
          .forEach(ebfmi -> chain.put("e-bfmi", ebfmi));
      byChain.add(chain);
    }
    record.set("chains", byChain);
    record.set(
        "passes",
        new TreeMap<>(
            Map.of("warmup", sample.warmupPasses(), "sampling", sample.samplingPasses())));
  }

  /** Notes the verdict. A run that time has {@code stopped} can go on later. */
  void conclude(boolean converged, boolean stopped) {
    record.set("warnings", narrator.warnings());
    record.set("stopped", stopped);
    record.setStatus(converged ? RunRecord.Status.CONVERGED : RunRecord.Status.NOT_CONVERGED);
  }

  /** Writes the results, the record, and last the mark of success. */
  void finish(Consumer<RunFolder> results) {
    record.set("seconds", stopwatch.seconds());
    change(
        folder -> {
          results.accept(folder);
          stopwatch.lap("write");
          record.set("seconds", stopwatch.seconds());
          watch();
          folder.complete(record);
          begun = false;
          if (!record.isStopped()) {
            folder.discardCheckpoints(Optional.empty());
          }
        });
    narrator.say(
        (record.is(RunRecord.Status.CONVERGED) ? "Converged." : "Not converged.")
            + claim.map(each -> " The run is in " + each.folder().name() + ".").orElse(""));
  }

  /** The run that {@link #finish} has written. */
  Run stored() {
    return claim.orElseThrow().folder().read();
  }

  /** Records a failure, unless the folder has not been touched or is no longer this fit's. */
  void fail(Exception failure) {
    record.setStatus(RunRecord.Status.FAILED);
    record.set("error", Sources.firstLine(Sources.cause(failure)));
    try {
      if (begun) {
        uninterrupted(() -> change(folder -> folder.update(record)));
      }
    } catch (UncheckedIOException | RunException e) {
      failure.addSuppressed(e);
    }
  }

  private void change(Consumer<RunFolder> changes) {
    lease.ifPresent(each -> each.guard(() -> changes.accept(claim.orElseThrow().folder())));
  }

  /** Some file systems refuse a thread that has been interrupted. */
  private static void uninterrupted(Runnable work) {
    boolean interrupted = Thread.interrupted();
    try {
      work.run();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }

  @Override
  public void close() {
    uninterrupted(() -> lease.ifPresent(Lease::close));
  }
}
