package io.puck.regression.score;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Rows;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;

/** The linear predictors of some rows under every draw. An instance serves one thread. */
final class DrawnPredictors {
  /** For each of the family's auxiliaries or thresholds, its draws. */
  final double[][] auxiliaries;

  final int predictors;

  private final DesignPlan plan;
  private final double[][] draws;
  private final long seed;
  private final Kernel kernel;
  private final int count;
  private final int[] groupOfPart;
  private final int first;
  private final int none;

  /**
   * The variables of each linear predictor, and where each group term's scales start among them.
   */
  private final int stride;

  private final int[] scales;

  /** For each linear predictor and tile of draws, the numeric columns' coefficients. */
  private final double[][][] tiles;

  /** The draws are of each of the {@link #variables}. */
  DrawnPredictors(DesignPlan plan, double[][] draws, long seed, Kernel kernel) {
    Names names = new Names(plan);
    this.plan = plan;
    this.draws = draws;
    this.seed = seed;
    this.kernel = kernel;
    this.count = draws[0].length;
    this.predictors = names.predictors();
    this.groupOfPart = plan.groupOfPart();
    this.first = names.hasIntercept() ? 1 : 0;
    this.none = plan.names().size();
    this.scales = new int[plan.groups().size()];
    int next = first + none + plan.effects();
    for (int g = 0; g < scales.length; g++) {
      int q = plan.groups().get(g).width();
      scales[g] = next;
      next += plan.groups().get(g).correlated ? q * (q + 1) / 2 : q;
    }
    this.stride = next;

    this.auxiliaries = Arrays.copyOfRange(draws, predictors * stride, draws.length);
    int[] dense = plan.denseCoefficients();
    this.tiles = new double[predictors][(count - 1) / Kernel.ROWS + 1][dense.length * Kernel.ROWS];
    for (int c = 0; c < predictors; c++) {
      for (int from = 0; from < count; from += Kernel.ROWS) {
        for (int j = 0; j < dense.length; j++) {
          System.arraycopy(
              draws[c * stride + first + dense[j]],
              from,
              tiles[c][from / Kernel.ROWS],
              j * Kernel.ROWS,
              Math.min(Kernel.ROWS, count - from));
        }
      }
    }
  }

  /** The variables whose draws it needs, in order. */
  static List<String> variables(DesignPlan plan) {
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

  /**
   * Fills {@code etas[row - from][predictor][draw]} for a range of rows. Each tile of draws serves
   * them all while it is in cache.
   */
  void fill(Rows rows, int from, int to, double[][][] etas) {
    double[][] cells = new double[to - from][rows.dense().length];
    for (int row = from; row < to; row++) {
      for (int j = 0; j < rows.dense().length; j++) {
        cells[row - from][j] = rows.dense()[j][row];
      }
    }
    for (int c = 0; c < predictors; c++) {
      for (int row = from; row < to; row++) {
        fillOthers(rows, row, c, etas[row - from][c]);
      }
      for (int start = 0; start < count; start += Kernel.ROWS) {
        for (int i = 0; i < cells.length; i++) {
          kernel.addColumns(
              tiles[c][start / Kernel.ROWS],
              0,
              Kernel.ROWS,
              cells[i],
              0,
              cells[i].length,
              etas[i][c],
              start,
              Math.min(Kernel.ROWS, count - start));
        }
      }
    }
  }

  /** All of a linear predictor but the numeric columns. */
  private void fillOthers(Rows rows, int row, int predictor, double[] eta) {
    int start = predictor * stride;
    Arrays.fill(eta, rows.offset().length == 0 ? 0 : rows.offset()[row]);
    if (first == 1) {
      Vectors.addScaled(eta, 1, draws[start]);
    }
    for (int part = 0; part < groupOfPart.length; part++) {
      int code = rows.codes()[part][row];
      double multiplier = rows.multipliers()[part].length == 0 ? 1 : rows.multipliers()[part][row];
      if (code < 0) {
        addNewLevel(
            eta,
            predictor,
            groupOfPart[part],
            rows.newLevels()[groupOfPart[part]][row],
            -1 - code,
            multiplier);
      } else if (code != none) {
        Vectors.addScaled(eta, multiplier, draws[start + first + (code < none ? code : code - 1)]);
      }
    }
  }

  /** Adds one effect of a level that is drawn from the population. Its key fixes the draws. */
  private void addNewLevel(
      double[] eta, int predictor, int group, String key, int coefficient, double multiplier) {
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
      eta[s] += multiplier * draws[start + coefficient][s] * standard;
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
