package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.regression.design.Calibration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A finished run, fresh or read from its folder. Its draws and its report are fetched on demand.
 *
 * @param model only a formula has one
 * @param columns gives at least the columns of the draws whose names pass a test
 */
public record Run(
    RunRecord record,
    List<Summary> summaries,
    Supplier<Optional<Calibration>> model,
    Function<Predicate<String>, Draws> columns,
    Supplier<String> report,
    Function<SparkSession, Dataset<Row>> draws) {

  public boolean converged() {
    return record.is(RunRecord.Status.CONVERGED);
  }

  public List<String> warnings() {
    return record.list("warnings");
  }

  public long seed() {
    return record.seed();
  }
}
