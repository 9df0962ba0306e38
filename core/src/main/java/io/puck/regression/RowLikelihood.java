package io.puck.regression;

import io.puck.math.Cancellation;
import io.puck.math.Kernel;
import io.puck.math.OrderedSum;
import io.puck.math.Team;
import io.puck.model.density.Ball;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Substitute;
import io.puck.regression.design.Block;
import io.puck.regression.design.CrossProducts;
import io.puck.regression.design.Design;
import io.puck.regression.design.Predictor;
import io.puck.regression.likelihood.Likelihood;
import io.puck.table.Shards;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The log likelihood as a sum over the design's rows. Each use streams them once. */
final class RowLikelihood implements LogLikelihood {

  private static final double DIFFERENCE = 1e-6;

  /** A long pass looks for a cancellation after this many blocks. */
  private static final int CHECK_PERIOD = 256;

  /** With fewer rows, a part of a pass would take little longer than handing it to a thread. */
  private static final int FEWEST_IN_PART = 4096;

  private final Design design;
  private final Specification specification;
  private final Kernel kernel;
  private final RowEvaluator evaluator;
  private final OrderedSum<RowEvaluator> sum;

  // For batches: one for each thread, and the work in hand.
  private final List<RowBatch> batches = new ArrayList<>();
  private final Team.Job batchJob = this::evaluateBatch;
  private double[][] batchPoints = {};
  private double[] batchResults = {};
  private int pointsEach;

  RowLikelihood(Design design, Specification specification, Kernel kernel) {
    this.design = design;
    this.specification = specification;
    this.kernel = kernel;
    this.evaluator = new RowEvaluator(design, specification, kernel);
    this.sum =
        new OrderedSum<>(
            OrderedSum.parts(design.rows(), FEWEST_IN_PART, design.coefficients + design.effects),
            evaluator,
            () -> new RowEvaluator(design, specification, kernel),
            (own, values, part, parts, gradient) ->
                ofRows(own, values, edge(part, parts), edge(part + 1, parts), gradient));
  }

  /** The rows before a part, which has whole blocks. */
  private int edge(int part, int parts) {
    return (int) Math.min(rows(), (long) design.blocks.length * part / parts * Kernel.ROWS);
  }

  @Override
  public double at(double[] values, double[] gradient) {
    return sum.at(values, gradient);
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public double ofRows(double[] values, int from, int to, double[] gradient) {
    return ofRows(evaluator, values, from, to, gradient);
  }

  private double ofRows(RowEvaluator own, double[] values, int from, int to, double[] gradient) {
    own.begin(values);
    for (int b = from / Kernel.ROWS; b * Kernel.ROWS < to; b++) {
      if (b % CHECK_PERIOD == CHECK_PERIOD - 1) {
        Cancellation.check();
      }
      int start = b * Kernel.ROWS;
      own.add(
          design.blocks[b], Math.max(from - start, 0), Math.min(to - start, Kernel.ROWS), gradient);
    }
    return own.end(gradient);
  }

  @Override
  public boolean hasBatches() {
    return true;
  }

  /** Threads share the points, and a point's value does not depend on which others it is with. */
  @Override
  public void logDensities(double[][] points, double[] results) {
    Team team = Team.current();
    int most = Math.max(1, RowBatch.MOST_PREDICTORS / specification.predictors().size());
    while (batches.size() < team.size()) {
      batches.add(new RowBatch(design, specification, kernel, most));
    }
    batchPoints = points;
    batchResults = results;
    pointsEach = Math.min(most, (points.length - 1) / team.size() + 1);
    team.run(batchJob, (points.length - 1) / pointsEach + 1);
  }

  private void evaluateBatch(int member, int part) {
    batches
        .get(member)
        .evaluate(
            batchPoints,
            part * pointsEach,
            Math.min(batchPoints.length, (part + 1) * pointsEach),
            batchResults);
  }

  /**
   * Each row's curvature is a difference of its slopes, taken while its block is in cache, so no
   * family needs second derivatives. Each auxiliary parameter takes one further pass.
   */
  @Override
  public Optional<Substitute<LogLikelihood>> expand(double[] point) {
    int linear = specification.linearSize();
    double[] gradient = new double[point.length];
    List<Predictor> predictors = specification.predictors();
    CrossProducts[] products = new CrossProducts[pair(predictors.size(), 0)];
    Arrays.setAll(products, pair -> new CrossProducts(design, kernel));
    double value =
        curve(
            point,
            DIFFERENCE,
            gradient,
            (block, c, other, curvatures) -> products[pair(c, other)].add(block, curvatures));
    double[][] curvature = new double[point.length][point.length];
    for (int c = 0; c < predictors.size(); c++) {
      for (int other = 0; other <= c; other++) {
        specification.centre(
            products[pair(c, other)].matrix(), predictors.get(c), predictors.get(other), curvature);
      }
    }
    for (int k = linear; k < linear + specification.auxiliaries(); k++) {
      double[] nearby = point.clone();
      nearby[k] += DIFFERENCE * (specification.response().isSigned(k - linear) ? 1 : nearby[k]);
      double[] nearbyGradient = new double[point.length];
      at(nearby, nearbyGradient);
      for (int j = 0; j <= k; j++) {
        curvature[k][j] = (gradient[j] - nearbyGradient[j]) / (nearby[k] - point[k]);
        curvature[j][k] = curvature[k][j];
      }
    }
    return Optional.of(
        new Substitute<>(
            new Quadratic(point.clone(), value, gradient, curvature),
            1 + specification.auxiliaries()));
  }

  @Override
  public double[] information(double[] point, JointLayout layout) {
    double[] information = new double[layout.pattern.entries()];
    // A normal's slope is linear, so a long difference is exact and loses no digits.
    curve(
        point,
        specification.hasNormalResponse() ? 1 : DIFFERENCE,
        new double[point.length],
        (block, c, other, curvatures) -> {
          if (c == other) {
            layout.add(design, block, specification.predictors().get(c), curvatures, information);
          }
        });
    return information;
  }

  /** Counted along the rows of a lower triangle. */
  private static int pair(int predictor, int other) {
    return predictor * (predictor + 1) / 2 + other;
  }

  /** Takes a block's weighted curvatures by a linear predictor, and by it or an earlier one. */
  private interface Curvatures {
    void accept(Block block, int predictor, int other, double[] curvatures);
  }

  /** A pass that also hands over the curvatures. */
  private double curve(double[] point, double difference, double[] gradient, Curvatures each) {

    int noise = specification.noise();
    double[] moved = new double[Kernel.ROWS];
    double[][] etas = evaluator.etas;
    double[][] nearby = etas.clone();
    Likelihood.Terms there = new Likelihood.Terms(etas.length, specification.auxiliaries());
    evaluator.begin(point);
    for (Block block : design.blocks) {
      Cancellation.check();
      evaluator.add(block, 0, block.rows, gradient);
      for (int c = 0; c < etas.length; c++) {
        double step = difference * (noise >= 0 ? point[noise] : specification.units()[c]);
        double[] eta = etas[c];
        for (int i = 0; i < Kernel.ROWS; i++) {
          moved[i] = eta[i] + (step + 1e-14 * Math.abs(eta[i]));
        }
        nearby[c] = moved;
        evaluator.likelihood.evaluate(block.response, block.trials(), nearby, there);
        nearby[c] = eta;
        for (int other = 0; other <= c; other++) {
          double[] slopes = evaluator.terms.slopes()[other];
          double[] curvatures = there.slopes()[other];
          block.weigh(curvatures, 0, block.rows);
          for (int i = 0; i < block.rows; i++) {
            curvatures[i] = (slopes[i] - curvatures[i]) / (moved[i] - eta[i]);
          }
          each.accept(block, c, other, curvatures);
        }
      }
    }

    return evaluator.end(gradient);
  }

  @Override
  public Optional<Substitute<LogLikelihood>> subsample() {
    int stride = design.stride(rows());
    return subsample(design.everyNthBlock(stride), stride, specification, kernel);
  }

  static Optional<Substitute<LogLikelihood>> subsample(
      Design thinned, int stride, Specification specification, Kernel kernel) {
    return stride == 0
        ? Optional.empty()
        : Optional.of(
            new Substitute<>(new RowLikelihood(thinned, specification, kernel), 1.0 / stride));
  }

  @Override
  public Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    return Expansion.of(Shards.inMemory(List.of(design)), rows(), specification, ball, exactAbove)
        .map(expansion -> Subsampled.inMemory(expansion, design));
  }
}
