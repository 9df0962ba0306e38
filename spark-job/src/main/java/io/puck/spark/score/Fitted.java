package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.score.Scorer;
import io.puck.spark.store.Run;
import io.puck.table.Chunk;
import io.puck.table.Fault;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.SparkSession;

/** A formula with its draws, which are broadcast, ready for any task to score rows with. */
record Fitted(DesignPlan plan, Broadcast<double[][]> values, long seed) implements Posteriors {
  static Calibration model(Run run) {
    return run.model()
        .orElseThrow(
            () ->
                new BadInputException(
                    "This run is not the fit of a formula. A Stan program predicts in its"
                        + " generated quantities, which `puck generate` works out for new data."));
  }

  static Fitted of(SparkSession spark, Run run, DesignPlan plan, int mostDraws) {
    List<String> names = Scorer.variables(plan);
    double[][] draws = run.columns(new HashSet<>(names)::contains).pooled(names, mostDraws);
    return new Fitted(
        plan, JavaSparkContext.fromSparkContext(spark.sparkContext()).broadcast(draws), run.seed());
  }

  Scorer newScorer() {
    return new Scorer(plan, values.value(), seed);
  }

  Rows rows(Chunk chunk) {
    return Posteriors.rows(plan, chunk);
  }

  @Override
  public int draws() {
    return values.value()[0].length;
  }

  @Override
  public Optional<Fault> fault(Chunk chunk, boolean strict) {
    return plan.fault(chunk);
  }

  @Override
  public Function<Chunk, List<Share>> newScoring() {
    Scorer scorer = newScorer();
    int[] categories = IntStream.range(0, plan.calibration().categories().size()).toArray();
    return chunk -> List.of(new Share(scorer, rows(chunk), chunk.completeRows(), categories));
  }
}
