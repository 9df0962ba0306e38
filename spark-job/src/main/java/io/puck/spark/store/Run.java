package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.report.GroupTables;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A finished run, fresh or read from its folder. */
public interface Run {
  RunRecord record();

  /** With {@link #groups}, each name starts with its group. */
  List<Summary> summaries();

  /** Only a run with {@code --by} has them. */
  Optional<GroupTables> groups();

  /** Of a run that has {@link #groups}. */
  GroupDraws groupDraws();

  /** Only a formula with one posterior has one. */
  Optional<Calibration> model();

  Optional<Ending> ending();

  /** At least the columns of the draws whose names pass a test. */
  Draws columns(Predicate<String> wanted);

  DrawSet drawSet();

  Dataset<Row> draws(SparkSession spark);

  String report();

  /** Writes all but the record and the mark of success. */
  void writeTo(RunFolder folder);

  default boolean converged() {
    return record().is(RunRecord.Status.CONVERGED);
  }

  default List<String> warnings() {
    return record().list("warnings");
  }

  default long seed() {
    return record().seed();
  }

  /** Refuses a run of many posteriors. */
  default void requireOnePosterior(String purpose) {
    if (groups().isPresent()) {
      throw new BadInputException(
          "This run has a posterior for each value of its --by column, and "
              + purpose
              + " needs a run with one.");
    }
  }
}
