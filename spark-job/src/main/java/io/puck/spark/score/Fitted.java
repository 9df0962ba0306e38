package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.score.Scorer;
import io.puck.spark.store.Run;
import io.puck.table.Chunk;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** A formula with its draws, which are broadcast, ready for any task to score rows with. */
record Fitted(DesignPlan plan, Broadcast<double[][]> draws, long seed) implements Serializable {
  static Calibration model(Run run) {
    run.requireOnePosterior("scoring");
    return run.model()
        .orElseThrow(
            () ->
                new BadInputException(
                    "This run has no model.json, which only the fit of a formula writes. A Stan"
                        + " program predicts in its generated quantities."));
  }

  static Fitted of(SparkSession spark, Run run, DesignPlan plan, int mostDraws) {
    List<String> names = Scorer.variables(plan);
    double[][] draws = run.columns(new HashSet<>(names)::contains).pooled(names, mostDraws);
    return new Fitted(
        plan, JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(draws), run.seed());
  }

  Scorer newScorer() {
    return new Scorer(plan, draws.value(), seed);
  }

  Rows rows(Chunk chunk) {
    return plan.rows(
        chunk, fault -> new BadInputException("Cannot score a row: " + fault.message()));
  }
}
