package io.puck.regression;

import io.puck.math.Cancellation;
import io.puck.math.Kernel;
import io.puck.model.density.Substitute;
import io.puck.regression.design.Block;
import io.puck.regression.design.CrossProducts;
import io.puck.regression.design.Design;
import io.puck.regression.family.Family;
import io.puck.regression.family.Likelihood;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/** The log likelihood as a sum over the design's rows. Each use streams them once. */
final class RowLikelihood implements LogLikelihood {
  /** Enough rows to place a mode roughly, and at least this many for each parameter. */
  private static final int SUBSAMPLE_ROWS = 16_384;

  private static final int SUBSAMPLE_ROWS_EACH = 200;
  private static final double DIFFERENCE = 1e-6;

  /** A long pass looks for a cancellation after this many blocks. */
  static final int CHECK_PERIOD = 256;

  private final Design design;
  private final Specification specification;
  private final Kernel kernel;
  private final RowEvaluator evaluator;
  private final List<RowEvaluator> batch = new ArrayList<>();
  private double[][] batchValues = {};
  private double[][] batchEtas = {};

  RowLikelihood(Design design, Specification specification, Kernel kernel) {
    this.design = design;
    this.specification = specification;
    this.kernel = kernel;
    this.evaluator = new RowEvaluator(design, specification, kernel);
  }

  @Override
  public double at(double[] values, double[] gradient) {
    return ofRows(values, 0, rows(), gradient);
  }

  @Override
  public int rows() {
    return design.rows();
  }

  @Override
  public double ofRows(double[] values, int from, int to, double[] gradient) {
    evaluator.begin(values);
    for (int b = from / Kernel.ROWS; b * Kernel.ROWS < to; b++) {
      if (b % CHECK_PERIOD == CHECK_PERIOD - 1) {
        Cancellation.check();
      }
      int start = b * Kernel.ROWS;
      evaluator.add(
          design.blocks[b], Math.max(from - start, 0), Math.min(to - start, Kernel.ROWS), gradient);
    }
    return evaluator.end(gradient);
  }

  @Override
  public boolean hasBatches() {
    return true;
  }

  /** Each block is fetched from memory once, and serves every point while it is in cache. */
  @Override
  public void logDensities(double[][] points, double[] results) {
    for (int k = 0; k < points.length; k++) {
      if (k == batch.size()) {
        batch.add(new RowEvaluator(design, specification, kernel));
        batchValues =
            batch.stream().map(each -> each.predictor.denseValues()).toArray(double[][]::new);
        batchEtas = batch.stream().map(each -> each.eta).toArray(double[][]::new);
      }
      batch.get(k).begin(points[k]);
    }
    for (Block block : design.blocks) {
      Cancellation.check();
      for (int k = 0; k < points.length; k++) {
        batch.get(k).predictor.predictOthers(block, batchEtas[k]);
      }
      kernel.addProducts(
          block.x, design.denseCoefficients.length, batchValues, batchEtas, points.length);
      for (int k = 0; k < points.length; k++) {
        batch.get(k).addValue(block);
      }
    }
    for (int k = 0; k < points.length; k++) {
      results[k] = batch.get(k).value();
    }
  }

  /**
   * Each row's curvature is a difference of its slopes, taken while its block is in cache, so no
   * family needs second derivatives. Each auxiliary parameter takes one further pass.
   */
  @Override
  public Optional<Substitute<LogLikelihood>> expand(double[] point) {
    int linear = specification.linearSize();
    double[] gradient = new double[point.length];
    CrossProducts products = new CrossProducts(design, kernel);
    double value = curve(point, DIFFERENCE, gradient, products::add);
    double[][] curvature = specification.centred(products.matrix(), point.length);
    for (int k = linear; k < point.length; k++) {
      double[] nearby = point.clone();
      nearby[k] += DIFFERENCE * (specification.family().isOrdinal() ? 1 : nearby[k]);
      double[] nearbyGradient = new double[point.length];
      at(nearby, nearbyGradient);
      for (int j = 0; j <= k; j++) {
        curvature[k][j] = (gradient[j] - nearbyGradient[j]) / (nearby[k] - point[k]);
        curvature[j][k] = curvature[k][j];
      }
    }
    return Optional.of(
        new Substitute<>(
            new Quadratic(point.clone(), value, gradient, curvature), 1 + point.length - linear));
  }

  @Override
  public double[] information(double[] point, JointLayout layout) {
    double[] information = new double[layout.pattern.entries()];
    // A normal's slope is linear, so a long difference is exact and loses no digits.
    curve(
        point,
        specification.hasNormalResponse() ? 1 : DIFFERENCE,
        new double[point.length],
        (block, curvatures) -> layout.add(design, block, curvatures, information));
    return information;
  }

  /** A pass that also hands over each block's weighted curvatures by the linear predictor. */
  private double curve(
      double[] point, double difference, double[] gradient, BiConsumer<Block, double[]> each) {
    double step =
        difference
            * (specification.family().link() == Family.Link.IDENTITY
                ? point[specification.linearSize()]
                : 1);
    double[] moved = new double[Kernel.ROWS];
    Likelihood.Terms there = new Likelihood.Terms(specification.auxiliaries());
    double[] curvatures = there.slope();
    evaluator.begin(point);
    for (Block block : design.blocks) {
      Cancellation.check();
      evaluator.add(block, 0, block.rows, gradient);
      for (int i = 0; i < Kernel.ROWS; i++) {
        moved[i] = evaluator.eta[i] + (step + 1e-14 * Math.abs(evaluator.eta[i]));
      }
      evaluator.likelihood.evaluate(block.response, block.trials(), moved, there);
      block.weigh(curvatures, 0, block.rows);
      for (int i = 0; i < block.rows; i++) {
        curvatures[i] =
            (evaluator.terms.slope()[i] - curvatures[i]) / (moved[i] - evaluator.eta[i]);
      }
      each.accept(block, curvatures);
    }
    return evaluator.end(gradient);
  }

  @Override
  public Optional<Substitute<LogLikelihood>> subsample() {
    return subsample(rows(), design::everyNthBlock, specification, kernel);
  }

  /** Evenly spaced blocks, which cover sorted data too, weighted to stand for the rest. */
  static Optional<Substitute<LogLikelihood>> subsample(
      int rows, IntFunction<Design> everyNthBlock, Specification specification, Kernel kernel) {
    int stride =
        rows / Math.max(SUBSAMPLE_ROWS, SUBSAMPLE_ROWS_EACH * specification.unknowns().size());
    return stride < 4
        ? Optional.empty()
        : Optional.of(
            new Substitute<>(
                new RowLikelihood(everyNthBlock.apply(stride), specification, kernel),
                1.0 / stride));
  }
}
