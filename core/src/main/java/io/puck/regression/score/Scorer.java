package io.puck.regression.score;

import io.puck.diagnostics.Quantiles;
import io.puck.math.Elementwise;
import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.OrderStatistics;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.family.Family;
import io.puck.regression.likelihood.Additions;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Predictive;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Takes tiles of rows through every draw of a fitted regression. An instance serves one thread. */
public final class Scorer {

  /** The rows of a tile for predicting, which stays in cache. */
  private static final int PREDICTED_AT_ONCE = 8;

  /** The most values of linear predictors in any tile. */
  private static final int MOST_HELD = 1 << 21;

  private final Family family;
  private final Additions additions;
  private final boolean relinked;
  private final long seed;
  private final int count;
  private final DrawnPredictors predictors;
  private final Likelihood likelihood;
  private final Predictive predictive;
  private final Elementwise each = new Elementwise(Kernels.fastest());
  private final double[] observations;
  private final OrderStatistics ranks;
  private final double[] pair = new double[2];

  /**
   * @param draws of each of the {@link #variables}
   */
  public Scorer(DesignPlan plan, double[][] draws, long seed) {
    Kernel kernel = Kernels.fastest();
    this.family = plan.family();
    this.relinked = family.link() != family.defaultLink() || !family.links().isEmpty();
    this.seed = seed;
    this.count = draws[0].length;
    this.predictors = new DrawnPredictors(plan, draws, seed, kernel);
    this.likelihood = plan.response().newLikelihood(kernel);
    this.additions = plan.response().additions();
    this.predictive =
        new Predictive(
            kernel,
            predictors.predictors,
            plan.calibration().categories().size(),
            predictors.auxiliaries,
            count);
    predictive.additions = new double[additions.columns()];
    this.ranks = new OrderStatistics(count);
    this.observations = new double[count];
  }

  /** The variables whose draws it needs, in order. */
  public static List<String> variables(DesignPlan plan) {
    return DrawnPredictors.variables(plan);
  }

  /** The columns of a prediction, before any for the probabilities of categories. */
  public static List<String> columns(Quantiles quantiles) {
    return Stream.concat(quantiles.columns().stream(), quantiles.names("pred_").stream()).toList();
  }

  /** The random numbers for new observations of a table's row, counted from 0. */
  public static RandomStream noise(long seed, long row) {
    return RandomStream.of(~seed, row);
  }

  public int draws() {
    return count;
  }

  /**
   * For each row, the figures of {@link #columns} and then each category's probability; NaN where
   * categories have no order. Equal rows get equal ones.
   */
  public double[][] predict(Rows rows, Quantiles quantiles) {
    double[] probabilities = quantiles.probabilities().stream().mapToDouble(p -> p).toArray();
    double[][] figures = new double[rows.count()][];
    forEach(rows, 0, rows.count(), row -> figures[row] = figures(expect(rows, row), probabilities));
    return figures;
  }

  /** Sets the linear predictors of each of a range of rows in turn. */
  private void forEach(Rows rows, int first, int end, IntConsumer work) {
    double[][][] etas = newTile(Math.min(PREDICTED_AT_ONCE, end - first));
    for (int from = first; from < end; from += etas.length) {
      int to = Math.min(end, from + etas.length);
      predictors.fill(rows, from, to, etas);
      for (int row = from; row < to; row++) {
        System.arraycopy(etas[row - from], 0, predictive.eta, 0, predictive.eta.length);
        work.accept(row);
      }
    }
  }

  /**
   * Hands over each of a range of rows, when {@link #means}, {@link #probabilities} and {@link
   * #observe} are of it.
   */
  public void expectEach(Rows rows, int from, int to, IntConsumer sink) {
    forEach(
        rows,
        from,
        to,
        row -> {
          if (!expect(rows, row)) {
            throw new BadInputException(
                "Under some draws, the links give a row a parameter outside its range.");
          }
          sink.accept(row);
        });
  }

  /** Hands over one linear predictor of each row. The array is reused. */
  void linearPredictors(Rows rows, int predictor, Consumer<double[]> sink) {
    forEach(rows, 0, rows.count(), row -> sink.accept(predictive.eta[predictor]));
  }

  /** The row's expected response under each draw. The array is reused. */
  public double[] means() {
    return predictive.means;
  }

  /** The same for each category's probability. */
  public double[][] probabilities() {
    return predictive.probabilities;
  }

  private double[][][] newTile(int rows) {
    return new double[Math.max(1, Math.min(rows, MOST_HELD / count / predictors.predictors))]
        [predictors.predictors][count];
  }

  /**
   * Fills the means, and returns whether the links give the row's parameters values in their
   * ranges.
   */
  private boolean expect(Rows rows, int row) {
    predictive.trials = rows.trials(row);
    Arrays.setAll(predictive.additions, k -> rows.additions()[k][row]);
    likelihood.mean(predictive);
    return !relinked || Arrays.stream(predictive.eta).allMatch(Vectors::isFinite);
  }

  private double[] figures(boolean valid, double[] probabilities) {
    int many = probabilities.length;
    double[] figures = new double[2 + 2 * many + predictive.probabilities.length];
    Arrays.fill(figures, Double.NaN);
    for (int k = 0; k < predictive.probabilities.length; k++) {
      figures[2 + 2 * many + k] = predictive.average(predictive.probabilities[k]);
    }
    if (family.isCategorical() || !valid) {
      return figures;
    }
    double[] means = predictive.means;
    double mean = predictive.average(means);
    for (int s = 0; s < count; s++) {
      observations[s] = means[s] - mean;
    }
    figures[0] = mean;
    figures[1] = Math.sqrt(each.dot(observations, observations) / (count - 1));
    boolean closed = true;
    for (int k = 0; k < many; k++) {
      figures[2 + k] = Double.isNaN(mean) ? mean : between(probabilities[k]);
      figures[2 + many + k] = likelihood.quantile(predictive, mean, probabilities[k]);
      closed &= !Double.isNaN(figures[2 + many + k]);
    }
    if (!closed) {
      observe(RandomStream.of(seed, Double.doubleToLongBits(predictive.eta[0][0])));
      for (int k = 0; k < many; k++) {
        figures[2 + many + k] = observed(probabilities[k]);
      }
    }
    return figures;
  }

  /** A new observation of the row under each draw. A category is its position, from 1. */
  public double[] observe(RandomStream random) {
    for (int s = 0; s < count; s++) {
      observations[s] = likelihood.draw(predictive, s, random);
    }
    return observations;
  }

  /** R's default quantile, of the means. */
  private double between(double probability) {
    double position = (count - 1) * probability;
    int outer = (int) position < count / 2 ? (int) position : (int) Math.ceil(position);
    ranks.pick(predictive.means, outer, pair);
    return pair[0] == pair[1]
        ? pair[0]
        : pair[0] + Math.abs(position - outer) * (pair[1] - pair[0]);
  }

  /** A quantile that is one of the draws, so that a count stays whole. */
  private double observed(double probability) {
    ranks.pick(observations, (int) Math.ceil(count * probability) - 1, pair);
    return pair[0];
  }

  /**
   * Hands over each row's log likelihood under each draw, times its weight, with the row's number.
   * The array is reused.
   */
  public void logLikelihoods(Rows rows, ObjIntConsumer<double[]> sink) {
    double[][][] etas = newTile(Math.min(Kernel.ROWS, rows.count()));
    double[] y = new double[Kernel.ROWS];
    double[] trials = new double[Kernel.ROWS];
    double[][] further = new double[additions.columns()][Kernel.ROWS];
    likelihood.setAdditions(further);
    for (int from = 0; from < rows.count(); from += etas.length) {
      int length = Math.min(rows.count() - from, etas.length);
      predictors.fill(rows, from, from + length, etas);
      for (int i = 0; i < length; i++) {
        y[i] = rows.response()[from + i];
        trials[i] = rows.trials(from + i);
        for (int k = 0; k < further.length; k++) {
          further[k][i] = rows.additions()[k][from + i];
        }
      }
      evaluate(y, trials, etas, length);
      for (int i = 0; i < length; i++) {
        double[] values = etas[i][0];
        double constant =
            additions.isCensored(further, i) ? 0 : likelihood.constant(y[i], trials[i]);
        double weight = rows.weight(from + i);
        for (int s = 0; s < count; s++) {
          values[s] = weight == 0 ? 0 : weight * (constant + values[s]);
        }
        sink.accept(values, from + i);
      }
    }
  }

  /**
   * Takes the rows as a block under each draw in turn, and puts their log densities in place of the
   * first linear predictor.
   */
  private void evaluate(double[] y, double[] trials, double[][][] etas, int rows) {
    double[][] block = new double[predictors.predictors][Kernel.ROWS];
    double[] auxiliaries = new double[predictors.auxiliaries.length];
    Likelihood.Terms terms = new Likelihood.Terms(block.length, auxiliaries.length);
    for (int s = 0; s < count; s++) {
      for (int c = 0; c < block.length; c++) {
        for (int i = 0; i < rows; i++) {
          block[c][i] = etas[i][c][s];
        }
      }
      for (int k = 0; k < auxiliaries.length; k++) {
        auxiliaries[k] = predictors.auxiliaries[k][s];
      }
      likelihood.setAuxiliaries(auxiliaries, 0);
      likelihood.evaluateDensity(y, trials, block, terms);
      for (int i = 0; i < rows; i++) {
        etas[i][0][s] = terms.logDensity()[i];
      }
    }
  }

  /**
   * Gives a new observation of the row under each draw at every call, until another row is begun.
   * The array is reused.
   */
  public Supplier<double[]> replicates(Rows rows, int row, RandomStream random) {
    expectEach(rows, row, row + 1, done -> {});
    return () -> observe(random);
  }

  public double response(Rows rows, int row) {
    return family.support().restore(rows.response()[row]);
  }
}
