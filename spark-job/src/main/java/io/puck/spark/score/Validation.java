package io.puck.spark.score;

import io.puck.diagnostics.CrossValidation;
import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Psis;
import io.puck.diagnostics.Replications;
import io.puck.diagnostics.Summary;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.score.Scorer;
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
 * @param loo has 0 for every figure of a row of weight 0
 * @param observations identifies the response of each row that has weight, in order; empty if that
 *     is not known
 * @param weights of each row used; empty if they are not known
 */
public record Validation(
    CrossValidation loo, List<Replications.Check> checks, String observations, double[] weights) {
  private static final int SIMULATIONS = 200;
  private static final int COLUMNS_AT_ONCE = 2000;
  private static final int FEWEST_DRAWS = 25;

  /**
   * Each partition takes its rows one at a time, so that no more than a row's draws are ever held.
   */
  public static Validation of(SparkSession spark, Run run, Source source) {
    run.requireOnePosterior("cross-validation");
    Calibration model = Fitted.model(run);
    if (run.record().texts("request").containsKey("prior-only")) {
      throw new BadInputException(
          "This run has --prior-only, and so no posterior to cross-validate. Its report has the"
              + " prior predictive check.");
    }
    DesignPlan plan = new DesignPlan(model, true);

    try (Table table = Table.read(source, Calibration.needs(plan.formula(), model.family()))) {
      if (!run.record().hasData(plan.columns(), table.fingerprint())) {
        throw new BadInputException(
            "These are not the data that the run was fitted to. Cross-validation needs the same"
                + " rows.");
      }
      Fitted all = Fitted.of(spark, run, plan, Integer.MAX_VALUE);
      Fitted some = Fitted.of(spark, run, plan, SIMULATIONS);
      try {
        CrossValidation loo = empty(table.rows(), all.draws());
        double[] responses = new double[table.rows()];
        double[] weights = new double[table.rows()];
        table.gather(
            chunk -> leaveOneOut(all, chunk),
            5L * Double.BYTES,
            (slice, start) -> {
              List<double[]> columns =
                  List.of(loo.elpd(), loo.penalty(), loo.k(), responses, weights);
              IntStream.range(0, columns.size())
                  .forEach(
                      j ->
                          System.arraycopy(
                              slice.numbers(j), 0, columns.get(j), start, slice.rows()));
            });
        double share = Replications.share(weights);
        // What was seen of a censored response is not what the model simulates.
        List<Replications.Check> checks =
            plan.response().additions().censored()
                ? List.of()
                : table.map(chunk -> replicate(some, chunk, share)).stream()
                    .reduce(Replications::plus)
                    .orElseThrow()
                    .checks();
        return new Validation(
            loo,
            checks,
            Integer.toHexString(Arrays.hashCode(Slice.select(responses, positive(weights)))),
            weights);
      } finally {
        all.values().destroy();
        some.values().destroy();
      }
    }
  }

  private static int[] positive(double[] weights) {
    return IntStream.range(0, weights.length).filter(i -> weights[i] > 0).toArray();
  }

  /** Without the rows of weight 0. */
  public CrossValidation counted() {
    return countedAs(this);
  }

  /** Without the rows that have weight 0 in a fit of the same rows. */
  public CrossValidation countedAs(Validation other) {
    return other.weights.length == loo.elpd().length ? loo.select(positive(other.weights)) : loo;
  }

  public boolean isWeighted() {
    return Arrays.stream(weights).anyMatch(weight -> weight != 0 && weight != 1);
  }

  /** Whether the rows that count have the same weights in both, but for rounding. */
  public boolean weighsAs(Validation other) {
    double[] own = Slice.select(weights, positive(weights));
    double[] others = Slice.select(other.weights, positive(other.weights));
    return own.length == others.length
        && IntStream.range(0, own.length)
            .allMatch(i -> Math.abs(own[i] - others[i]) <= 1e-9 * own[i]);
  }

  /** Leaving out a row that adds nothing to the likelihood changes nothing, and so is exact. */
  private static Psis leaveOut(double[] logLikelihoods) {
    return Arrays.stream(logLikelihoods).allMatch(each -> each == 0)
        ? new Psis(0, 0, 0)
        : Psis.of(logLikelihoods);
  }

  /** Responses are compared as floats, since each family stores them on its own scale. */
  private static Slice leaveOneOut(Fitted fitted, Chunk chunk) {
    Scorer scorer = fitted.newScorer();
    Rows rows = fitted.rows(chunk);
    CrossValidation loo = CrossValidation.empty(rows.count(), scorer.draws());
    double[] responses = new double[rows.count()];
    scorer.logLikelihoods(rows, (values, i) -> loo.set(i, leaveOut(values)));
    Arrays.setAll(responses, i -> (float) scorer.response(rows, i));
    return new Slice(
        responses.length,
        new double[][] {
          loo.elpd(),
          loo.penalty(),
          loo.k(),
          responses,
          IntStream.range(0, rows.count()).mapToDouble(rows::weight).toArray()
        },
        new int[0][],
        null);
  }

  private static Replications replicate(Fitted fitted, Chunk chunk, double share) {
    Scorer scorer = fitted.newScorer();
    Rows rows = fitted.rows(chunk);
    RandomStream random = RandomStream.of(fitted.seed(), Arrays.hashCode(rows.response()));
    Replications replications = new Replications(scorer.draws(), share);
    for (int i = 0; i < rows.count(); i++) {
      replications.add(
          scorer.response(rows, i), rows.weight(i), scorer.replicates(rows, i, random));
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
          .forEach(j -> loo.set(start + j, leaveOut(columns[j])));
    }
    for (int i = 0; i < names.size(); i++) {
      if (Double.isNaN(loo.elpd()[i])) {
        throw new BadInputException("Some draws of " + names.get(i) + " are not finite.");
      }
    }
    return new Validation(loo, List.of(), "", new double[0]);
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
