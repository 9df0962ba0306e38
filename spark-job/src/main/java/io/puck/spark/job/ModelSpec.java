package io.puck.spark.job;

import io.puck.math.RandomStream;
import io.puck.model.density.Posterior;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** A model as the user describes it, before it meets the data. */
public sealed interface ModelSpec permits FormulaSpec, ClassSpec {
  /** What a repeated command must match, by option name. */
  Map<String, String> identity();

  /** Reads the columns that the model uses. */
  Table read(Source source);

  /**
   * Gathers the data, once {@code requireBytes} has allowed their size, and checks the model. If
   * {@code shuffle} is given, the rows are put in random order, for subsets.
   */
  Prepared prepare(
      Source source, Table table, LongConsumer requireBytes, @Nullable RandomStream shuffle);

  /** A model that is ready to sample, with what to tell the user about it. */
  record Prepared(
      Posterior<?> posterior, List<String> priors, List<String> notes, List<String> warnings) {}
}
