package io.puck.regression;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.math.OrderStatistics;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Rows;
import io.puck.regression.family.Family;
import io.puck.regression.family.Predictive;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Takes rows one at a time through every draw of a fitted regression. An instance serves one
 * thread.
 */
public final class Scorer {
  /** The columns of a prediction, before any for the probabilities of categories. */
  public static final List<String> COLUMNS =
      List.of("mean", "sd", "q5", "q95", "pred_q5", "pred_q95");

  private final DesignPlan plan;
  private final double[][] draws;
  private final long seed;
  private final int count;
  private final int[] dense;
  private final int[] groupOfPart;
  private final int first;
  private final int none;

  /**
   * The variables of each linear predictor, and where each group term's scales start among them.
   */
  private final int stride;

  private final int[] scales;
  private final Predictive predictive;
  private final double[][] etas;
  private final double[] means;
  private final double[] observations;
  private final OrderStatistics ranks;
  private final double[] pair = new double[2];

  /**
   * @param draws of each of the {@link #variables}
   */
  public Scorer(DesignPlan plan, double[][] draws, long seed) {
    this.plan = plan;
    this.draws = draws;
    this.seed = seed;
    this.count = draws[0].length;
    this.dense = plan.denseCoefficients();
    this.groupOfPart = plan.groupOfPart();
    this.first = new Names(plan).hasIntercept() ? 1 : 0;
    this.none = plan.names().size();
    this.scales = new int[plan.groups().size()];
    int next = first + none + plan.effects();
    for (int g = 0; g < scales.length; g++) {
      int q = plan.groups().get(g).width();
      scales[g] = next;
      next += plan.groups().get(g).correlated ? q * (q + 1) / 2 : q;
    }
    this.stride = next;
    this.predictive = new Predictive(plan.family(), plan.calibration().categories().size());
    this.etas = new double[predictive.eta.length][count];
    this.ranks = new OrderStatistics(count);
    this.means = new double[count];
    this.observations = new double[count];
  }

  /** The variables whose draws it needs, in order. */
  public static List<String> variables(DesignPlan plan) {
    Names names = new Names(plan);
    List<String> variables = new ArrayList<>();
    for (int c = 0; c < names.predictors(); c++) {
      variables.addAll(names.hasIntercept() ? List.of(names.intercept(c)) : List.of());
      variables.addAll(names.coefficients(c));
      for (GroupTerm term : plan.groups()) {
        variables.addAll(names.effects(c, term));
      }
      for (GroupTerm term : plan.groups()) {
        variables.addAll(names.sds(c, term));
        variables.addAll(names.correlations(c, term));
      }
    }
    variables.addAll(names.auxiliaries());
    return variables;
  }

  public static List<String> columns(Calibration model) {
    return Stream.concat(
            COLUMNS.stream(), model.categories().stream().map(category -> "p_" + category))
        .toList();
  }

  public int draws() {
    return count;
  }

  /**
   * The figures of {@link #columns}; NaN where categories have no order. Equal rows get equal ones.
   */
  public double[] predict(Rows rows, int row) {
    double[] result = new double[COLUMNS.size() + predictive.probabilities.length];
    RandomStream random = RandomStream.of(seed, begin(rows, row));
    double sum = 0;
    for (int s = 0; s < count; s++) {
      select(s);
      means[s] = predictive.mean();
      observations[s] = predictive.draw(means[s], random);
      sum += means[s];
      for (int k = 0; k < predictive.probabilities.length; k++) {
        result[COLUMNS.size() + k] += predictive.probabilities[k] / count;
      }
    }
    double mean = sum / count;
    double squares = 0;
    for (double each : means) {
      squares += (each - mean) * (each - mean);
    }
    double[] figures = {
      mean,
      Math.sqrt(squares / (count - 1)),
      between(0.05),
      between(0.95),
      observed(0.05),
      observed(0.95)
    };
    Arrays.setAll(
        result,
        k ->
            k >= figures.length
                ? result[k]
                : plan.family() == Family.CATEGORICAL ? Double.NaN : figures[k]);
    return result;
  }

  /** R's default quantile, of the means. */
  private double between(double probability) {
    double position = (count - 1) * probability;
    int outer = (int) (probability < 0.5 ? position : Math.ceil(position));
    ranks.pick(means, outer, pair);
    return pair[0] == pair[1]
        ? pair[0]
        : pair[0] + Math.abs(position - outer) * (pair[1] - pair[0]);
  }

  /** A quantile that is one of the draws, so that a count stays whole. */
  private double observed(double probability) {
    ranks.pick(observations, (int) Math.ceil(count * probability) - 1, pair);
    return pair[0];
  }

  /** The row's log likelihood under each draw, times its weight. The array is reused. */
  public double[] logLikelihoods(Rows rows, int row) {
    begin(rows, row);
    double y = response(rows, row);
    double constant = predictive.constant(y);
    double weight = rows.weight(row);
    for (int s = 0; s < count; s++) {
      select(s);
      means[s] = weight == 0 ? 0 : weight * (constant + predictive.logKernel(y));
    }
    return means;
  }

  /**
   * Gives a new observation of the row under each draw at every call, until another row is begun.
   * The array is reused.
   */
  public Supplier<double[]> replicates(Rows rows, int row, RandomStream random) {
    begin(rows, row);
    return () -> {
      for (int s = 0; s < count; s++) {
        select(s);
        observations[s] = predictive.draw(predictive.mean(), random);
      }
      return observations;
    };
  }

  public double response(Rows rows, int row) {
    return plan.family().restore(rows.response()[row]);
  }

  private void select(int draw) {
    for (int c = 0; c < etas.length; c++) {
      predictive.eta[c] = etas[c][draw];
    }
    for (int k = 0; k < predictive.auxiliaries.length; k++) {
      predictive.auxiliaries[k] = draws[etas.length * stride + k][draw];
    }
  }

  /** Works out a row's linear predictors, and returns a hash of them. */
  private long begin(Rows rows, int row) {
    predictive.trials = rows.trials().length == 0 ? 1 : rows.trials()[row];
    for (int c = 0; c < etas.length; c++) {
      double[] eta = etas[c];
      int start = c * stride;
      Arrays.fill(eta, rows.offset().length == 0 ? 0 : rows.offset()[row]);
      if (first == 1) {
        Vectors.addScaled(eta, 1, draws[start]);
      }
      for (int j = 0; j < dense.length; j++) {
        Vectors.addScaled(eta, rows.dense()[j][row], draws[start + first + dense[j]]);
      }
      for (int part = 0; part < groupOfPart.length; part++) {
        int code = rows.codes()[part][row];
        double multiplier =
            rows.multipliers()[part].length == 0 ? 1 : rows.multipliers()[part][row];
        if (code < 0) {
          addNewLevel(
              c,
              groupOfPart[part],
              rows.newLevels()[groupOfPart[part]][row],
              -1 - code,
              multiplier);
        } else if (code != none) {
          Vectors.addScaled(
              eta, multiplier, draws[start + first + (code < none ? code : code - 1)]);
        }
      }
    }
    return Double.doubleToLongBits(etas[0][0]);
  }

  /** Adds one effect of a level that is drawn from the population. Its key fixes the draws. */
  private void addNewLevel(
      int predictor, int group, String key, int coefficient, double multiplier) {
    GroupTerm term = plan.groups().get(group);
    int start = predictor * stride + scales[group];
    RandomStream random =
        RandomStream.of(
            seed + start, UUID.nameUUIDFromBytes(key.getBytes(UTF_8)).getLeastSignificantBits());
    double[] noise = new double[term.width()];
    double[][] factor = new double[coefficient + 1][coefficient + 1];
    for (int s = 0; s < count; s++) {
      random.fillNormal(noise);
      double standard = noise[coefficient];
      if (term.correlated) {
        factorise(start + term.width(), s, factor);
        standard = Vectors.dot(factor[coefficient], noise);
      }
      etas[predictor][s] += multiplier * draws[start + coefficient][s] * standard;
    }
  }

  /** The first rows of the Cholesky factor of one draw's correlations. */
  private void factorise(int correlations, int draw, double[][] factor) {
    for (int i = 0; i < factor.length; i++) {
      for (int j = 0; j <= i; j++) {
        double sum = i == j ? 1 : draws[correlations + i * (i - 1) / 2 + j][draw];
        for (int k = 0; k < j; k++) {
          sum -= factor[i][k] * factor[j][k];
        }
        factor[i][j] = i == j ? Math.sqrt(Math.max(sum, Double.MIN_NORMAL)) : sum / factor[j][j];
      }
    }
  }
}
