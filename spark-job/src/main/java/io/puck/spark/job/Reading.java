package io.puck.spark.job;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A model's data, read far enough to be told from any others.
 *
 * @param names of the columns and variables that are used
 */
public record Reading(
    Optional<Table> table,
    List<String> names,
    String fingerprint,
    ModelSpec.Preparation preparation)
    implements AutoCloseable {
  private static final long SHUFFLE_STREAM = -1;

  /** The step from a table to a model. If {@code shuffle} is given, the rows go in random order. */
  @FunctionalInterface
  interface FromTable {
    ModelSpec.Prepared prepare(LongConsumer requireBytes, @Nullable RandomStream shuffle);
  }

  static Reading of(Table table, FromTable step) {
    return new Reading(
        Optional.of(table),
        List.copyOf(table.columns().keySet()),
        table.fingerprint(),
        (requireBytes, seed, forSubsets) ->
            step.prepare(requireBytes, forSubsets ? RandomStream.of(seed, SHUFFLE_STREAM) : null));
  }

  static Source require(@Nullable Source source) {
    if (source == null) {
      throw new BadInputException("Give the data with one of --data and --table.");
    }
    return source;
  }

  int rows() {
    return table.map(Table::rows).orElse(0);
  }

  long dropped() {
    return table.map(each -> each.rowsRead() - each.rows()).orElse(0L);
  }

  @Override
  public void close() {
    table.ifPresent(Table::close);
  }
}
