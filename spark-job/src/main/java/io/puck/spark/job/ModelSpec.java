package io.puck.spark.job;

import io.puck.model.density.Posterior;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.table.Source;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A model as the user describes it, before it meets the data. */
public sealed interface ModelSpec permits FormulaSpec, ClassSpec, StanSpec {
  /** What a repeated command must match, by option name. */
  Map<String, String> identity();

  /** The model in a line. */
  String title();

  /** Reads what the model uses. Only a Stan program can do without a table. */
  Reading read(@Nullable Source source, Configuration files);

  /** Gathers the data that have been read, and checks the model. */
  @FunctionalInterface
  interface Preparation {
    /**
     * Runs once {@code requireBytes} has allowed the data's size.
     *
     * @param forSubsets whether the rows should be put in random order
     */
    Prepared prepare(LongConsumer requireBytes, long seed, boolean forSubsets);
  }

  /** A model that is ready to sample, with what to tell the user about it. */
  record Prepared(
      Posterior<?> posterior,
      List<String> priors,
      List<String> notes,
      List<String> warnings,
      Optional<Scorable> formula) {
    Prepared(Posterior<?> posterior, List<String> notes, List<String> warnings) {
      this(posterior, List.of(), notes, warnings, Optional.empty());
    }
  }

  /** A formula's way from rows to predictions, and some training rows to try it on. */
  record Scorable(DesignPlan plan, List<Rows> sample) {}
}
