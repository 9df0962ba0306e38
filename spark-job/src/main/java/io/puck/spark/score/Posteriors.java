package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.score.Scorer;
import io.puck.spark.store.Run;
import io.puck.table.Chunk;
import io.puck.table.Fault;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/** What scores each row: the run's one posterior, or that of the row's group. Tasks get a copy. */
interface Posteriors extends Serializable {
  /** Some rows, with whatever must stay beside them. */
  interface Load<T> extends Serializable {
    /** It has the columns of the {@link Inputs}. */
    Chunk chunk();

    T select(int[] rows);
  }

  /**
   * The complete rows of a chunk that one posterior scores.
   *
   * @param places where they are in the chunk
   * @param categories the place of each of the scorer's among those of the {@link Inputs}
   */
  record Share(Scorer scorer, Rows rows, int[] places, int[] categories) {}

  static Posteriors of(SparkSession spark, Run run, Inputs inputs, Query query) {
    return run.groups().isPresent()
        ? new GroupPosteriors(spark, run, inputs, query)
        : Fitted.of(spark, run, query.plan(inputs.models().get(0)), query.mostDraws());
  }

  int draws();

  /**
   * A row that cannot be scored.
   *
   * @param strict whether that includes one whose group has no draws
   */
  Optional<Fault> fault(Chunk chunk, boolean strict);

  /** Brings rows to the tasks that will score them. */
  default <T extends Load<T>> JavaRDD<T> route(JavaRDD<T> loads) {
    return loads;
  }

  /** Serves one task. */
  Function<Chunk, List<Share>> newScoring();

  static Rows rows(DesignPlan plan, Chunk chunk) {
    return plan.rows(
        chunk, fault -> new BadInputException("Cannot score a row: " + fault.message()));
  }
}
