package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.regression.design.Calibration;
import io.puck.report.GroupTables;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A run whose draws the driver holds. */
public record FreshRun(
    @Override RunRecord record,
    @Override List<Summary> summaries,
    @Override Optional<Calibration> model,
    @Override Optional<Ending> ending,
    Draws all,
    @Override String report)
    implements Run {
  @Override
  public Optional<GroupTables> groups() {
    return Optional.empty();
  }

  @Override
  public GroupDraws groupDraws() {
    throw new IllegalStateException("A run with groups is always stored");
  }

  @Override
  public Draws columns(Predicate<String> wanted) {
    return all;
  }

  @Override
  public DrawSet drawSet() {
    return DrawSet.of(all);
  }

  @Override
  public Dataset<Row> draws(SparkSession spark) {
    return DrawsTable.toDataFrame(spark, all);
  }

  @Override
  public void writeTo(RunFolder folder) {
    folder.writeDraws(drawSet());
    folder.writeFindings(summaries, model, ending, report);
  }
}
