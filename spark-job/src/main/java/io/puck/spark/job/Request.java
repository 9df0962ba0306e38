package io.puck.spark.job;

import io.puck.sampler.Options;
import io.puck.spark.input.Sources;
import io.puck.spark.store.Run;
import io.puck.table.Source;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** All that a fit was asked to do. */
public record Request(ModelSpec spec, Options options, JobOptions job, Output output) {
  /**
   * Options that a repeated command may change, since they do not change any draw that has been
   * made.
   */
  static final Set<String> FLEXIBLE =
      Set.of("draws", "target-ess", "max-time", "layout", "warm-start");

  /**
   * Fits the model, or reports the finished run that the folder already holds.
   *
   * @param path where the source is read from; empty for a DataFrame
   */
  public Run run(SparkSession spark, @Nullable Source source, String path) {
    options.checkCombination();
    job.checkCombination(spec, options, output);
    return Sources.unwrapping(
        () -> {
          try (Ledger ledger = new Ledger(spark, this, path)) {
            try {
              return job.by() == null
                  ? new FitJob(spark, this, ledger).run(source)
                  : new GroupJob(spark, this, ledger).run(source);
            } catch (Exception e) {
              ledger.fail(e);
              throw e;
            }
          }
        });
  }

  /** By option name, less the seed. */
  Map<String, String> canonical() {
    Map<String, String> all = new TreeMap<>(spec.identity());
    all.putAll(options.canonical());
    all.putAll(job.canonical());
    return all;
  }
}
