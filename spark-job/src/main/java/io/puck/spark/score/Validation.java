package io.puck.spark.score;

import io.puck.diagnostics.CrossValidation;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Psis;
import io.puck.diagnostics.Replications;
import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.regression.Scorer;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.spark.store.Run;
import io.puck.table.Chunk;
import io.puck.table.Slice;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/**
 * A fit's cross-validation and predictive checks.
 *
 * @param observations identifies the response of each row used, in order; empty if that is not
 *     known
 */
public record Validation(
    CrossValidation loo, List<Replications.Check> checks, String observations) {
  private static final int SIMULATIONS = 200;
  private static final int COLUMNS_AT_ONCE = 2000;
  private static final int FEWEST_DRAWS = 25;

  /**
   * Each partition takes its rows one at a time, so that no more than a row's draws are ever held.
   */
  public static Validation of(SparkSession spark, Run run, Source source) {
    Calibration model = Fitted.model(run);
    DesignPlan plan = new DesignPlan(model, true);
    Table.requireColumns(source.columns(), plan.columns());
    try (Table table = Table.read(source, Calibration.needs(plan.formula(), model.family()))) {
      if (!run.record().hasData(plan.columns(), table.fingerprint())) {
        throw new BadInputException(
            "These are not the data that the run was fitted to. Cross-validation needs the same"
                + " rows.");
      }
      Fitted all = Fitted.of(spark, run, plan, Integer.MAX_VALUE);
      Fitted some = Fitted.of(spark, run, plan, SIMULATIONS);
      try {
        CrossValidation loo = empty(table.rows(), all.draws().value()[0].length);
        double[] responses = new double[table.rows()];
        table.gather(
            chunk -> leaveOneOut(all, chunk),
            4L * Double.BYTES,
            (slice, start) -> {
              List<double[]> columns = List.of(loo.elpd(), loo.penalty(), loo.k(), responses);
              IntStream.range(0, columns.size())
                  .forEach(
                      j ->
                          System.arraycopy(
                              slice.numbers(j), 0, columns.get(j), start, slice.rows()));
            });
        Replications replications =
            table.map(chunk -> replicate(some, chunk)).stream()
                .reduce(Replications::plus)
                .orElseThrow();
        return new Validation(
            loo, replications.checks(), Integer.toHexString(Arrays.hashCode(responses)));
      } finally {
        all.draws().destroy();
        some.draws().destroy();
      }
    }
  }

  /** Responses are compared as floats, since each family stores them on its own scale. */
  private static Slice leaveOneOut(Fitted fitted, Chunk chunk) {
    Scorer scorer = fitted.newScorer();
    Rows rows = fitted.rows(chunk);
    CrossValidation loo = CrossValidation.empty(rows.count(), scorer.draws());
    double[] responses = new double[rows.count()];
    for (int i = 0; i < responses.length; i++) {
      loo.set(i, Psis.of(scorer.logLikelihoods(rows, i)));
      responses[i] = (float) scorer.response(rows, i);
    }
    return new Slice(
        responses.length,
        new double[][] {loo.elpd(), loo.penalty(), loo.k(), responses},
        new int[0][],
        null);
  }

  private static Replications replicate(Fitted fitted, Chunk chunk) {
    Scorer scorer = fitted.newScorer();
    Rows rows = fitted.rows(chunk);
    RandomStream random = RandomStream.of(fitted.seed(), Arrays.hashCode(rows.response()));
    Replications replications = new Replications(scorer.draws());
    for (int i = 0; i < rows.count(); i++) {
      replications.add(scorer.response(rows, i), scorer.replicate(rows, i, random));
    }
    return replications;
  }

  /** From the variable {@code log_lik}, a batch of its elements at a time. */
  public static Validation ofLogLikelihoods(Run run) {
    run.requireOnePosterior("cross-validation");
    List<String> names =
        run.summaries().stream()
            .map(Summary::variable)
            .filter(name -> name.startsWith("log_lik["))
            .toList();
    if (names.isEmpty()) {
      throw new BadInputException(
          "This run has no log_lik. Save each observation's log likelihood under that name, as a"
              + " generated quantity.");
    }
    Draws first = run.columns(names.get(0)::equals);
    CrossValidation loo = empty(names.size(), first.length() * first.chains().size());
    for (int from = 0; from < names.size(); from += COLUMNS_AT_ONCE) {
      int start = from;
      List<String> batch = names.subList(from, Math.min(from + COLUMNS_AT_ONCE, names.size()));
      double[][] columns =
          run.columns(new HashSet<>(batch)::contains).pooled(batch, Integer.MAX_VALUE);
      IntStream.range(0, columns.length)
          .parallel()
          .forEach(j -> loo.set(start + j, Psis.of(columns[j])));
    }
    for (int i = 0; i < names.size(); i++) {
      if (Double.isNaN(loo.elpd()[i])) {
        throw new BadInputException("Some draws of " + names.get(i) + " are not finite.");
      }
    }
    return new Validation(loo, List.of(), "");
  }

  private static CrossValidation empty(int rows, int draws) {
    if (draws < FEWEST_DRAWS) {
      throw new BadInputException(
          "Cross-validation needs at least "
              + FEWEST_DRAWS
              + " draws, and the run has "
              + draws
              + ".");
    }
    return CrossValidation.empty(rows, draws);
  }
}
