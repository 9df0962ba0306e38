package io.puck.regression.score;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.Rows;
import io.puck.regression.design.SpecialTerm;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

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
  private final int none;
  private final Predictor[] shares;

  /** Where the effects start among the variables. */
  private final int effects;

  /** For each copy of the design, where each group term's scales start. */
  private final int[][] scales;

  /** For each linear predictor and tile of draws, the numeric columns' coefficients. */
  private final double[][][] tiles;

  /** The draws are of each of the {@link #variables}. */
  DrawnPredictors(DesignPlan plan, double[][] draws, long seed, Kernel kernel) {
    this.plan = plan;
    this.draws = withMonotonicEffects(plan, draws);
    this.seed = seed;
    this.kernel = kernel;
    this.count = draws[0].length;
    this.shares = plan.predictors().toArray(Predictor[]::new);
    this.predictors = shares.length;
    this.groupOfPart = plan.groupOfPart();
    this.none = plan.names().size();
    this.effects = Arrays.stream(shares).mapToInt(Predictor::size).sum();
    this.scales = new int[plan.copies()][plan.groups().size()];
    int next = effects + plan.copies() * plan.effects();
    for (int[] own : scales) {
      for (int g = 0; g < own.length; g++) {
        int q = plan.groups().get(g).width();
        own[g] = next;
        next += plan.groups().get(g).correlated ? q * (q + 1) / 2 : q;
      }
    }
    this.auxiliaries = Arrays.copyOfRange(draws, next, draws.length);
    this.tiles = Arrays.stream(shares).map(this::tile).toArray(double[][][]::new);
  }

  /**
   * The same, with the effect of each level of a monotonic term in the place of its step's share.
   */
  private static double[][] withMonotonicEffects(DesignPlan plan, double[][] given) {
    double[][] draws = given.clone();
    for (Predictor predictor : plan.predictors()) {
      for (SpecialTerm term : plan.specials(predictor)) {
        int first = predictor.value(term.from());
        double[] shares = new double[given[0].length];
        for (int k = 1; term.monotonic() && k < term.size(); k++) {
          Vectors.addScaled(shares, 1, given[first + k]);
          draws[first + k] =
              IntStream.range(0, shares.length)
                  .mapToDouble(s -> term.effect(given[first][s], shares[s]))
                  .toArray();
        }
      }
    }
    return draws;
  }

  private double[][] tile(Predictor share) {
    int[] dense = Arrays.copyOfRange(plan.denseCoefficients(), share.denseFrom(), share.denseTo());
    double[][] own = new double[(count - 1) / Kernel.ROWS + 1][dense.length * Kernel.ROWS];
    for (int from = 0; from < count; from += Kernel.ROWS) {
      for (int j = 0; j < dense.length; j++) {
        System.arraycopy(
            draws[share.value(dense[j])],
            from,
            own[from / Kernel.ROWS],
            j * Kernel.ROWS,
            Math.min(Kernel.ROWS, count - from));
      }
    }
    return own;
  }

  /** The variables whose draws it needs, in order. */
  static List<String> variables(DesignPlan plan) {
    Names names = new Names(plan);
    List<String> variables = new ArrayList<>();
    for (Predictor predictor : plan.predictors()) {
      variables.addAll(predictor.intercept() ? List.of(names.intercept(predictor)) : List.of());
      variables.addAll(names.coefficients(predictor));
    }
    variables.addAll(names.effects());
    for (int copy = 0; copy < plan.copies(); copy++) {
      for (GroupTerm term : plan.groups()) {
        variables.addAll(names.sds(copy, term));
        variables.addAll(names.correlations(copy, term));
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
              shares[c].denseFrom(),
              shares[c].denseTo() - shares[c].denseFrom(),
              etas[i][c],
              start,
              Math.min(Kernel.ROWS, count - start));
        }
      }
    }
  }

  /** All of a linear predictor but the numeric columns. */
  private void fillOthers(Rows rows, int row, int predictor, double[] eta) {
    Predictor share = shares[predictor];
    double[] offsets = share.offsets(rows.offset(), rows.additions());
    Arrays.fill(eta, offsets.length == 0 ? 0 : offsets[row]);
    if (share.intercept()) {
      Vectors.addScaled(eta, 1, draws[share.start()]);
    }
    for (int part : share.parts()) {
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
        Vectors.addScaled(
            eta,
            multiplier,
            draws[code < none ? share.value(code) : effects + share.effects() + code - none - 1]);
      }
    }
  }

  /** Adds one effect of a level that is drawn from the population. Its key fixes the draws. */
  private void addNewLevel(
      double[] eta, int predictor, int group, String key, int coefficient, double multiplier) {
    GroupTerm term = plan.groups().get(group);
    int start = scales[scales.length == 1 ? 0 : predictor][group];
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
