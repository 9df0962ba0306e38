package io.puck.regression;

import io.puck.math.Cancellation;
import io.puck.math.Kernel;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import java.util.Arrays;

/**
 * The rows' log likelihood at several points. Each block is fetched from memory once, and serves
 * them all while it is in cache.
 */
final class RowBatch {
  /** More linear predictors than this would not stay in cache. */
  static final int MOST_PREDICTORS = 32;

  private final Design design;
  private final Kernel kernel;
  private final RowEvaluator[] evaluators;
  private final LinearPredictor[] predictors;
  private final double[][] coefficients;
  private final double[][] etas;

  /** Whether every predictor has all the numeric columns. */
  private final boolean shared;

  RowBatch(Design design, Specification specification, Kernel kernel, int points) {
    this.design = design;
    this.kernel = kernel;
    this.shared = specification.copies() == specification.predictors().size();
    this.evaluators = new RowEvaluator[points];
    Arrays.setAll(evaluators, k -> new RowEvaluator(design, specification, kernel));
    this.predictors =
        Arrays.stream(evaluators)
            .flatMap(each -> Arrays.stream(each.predictors))
            .toArray(LinearPredictor[]::new);
    this.coefficients =
        Arrays.stream(predictors).map(LinearPredictor::denseValues).toArray(double[][]::new);
    this.etas =
        Arrays.stream(evaluators)
            .flatMap(each -> Arrays.stream(each.etas))
            .toArray(double[][]::new);
  }

  /** Takes a range of the points, which is no longer than it was made for. */
  void evaluate(double[][] points, int from, int to, double[] results) {
    int count = (to - from) * evaluators[0].predictors.length;
    for (int k = from; k < to; k++) {
      evaluators[k - from].begin(points[k]);
    }
    for (Block block : design.blocks) {
      Cancellation.check();
      for (int k = 0; k < count; k++) {
        if (shared) {
          predictors[k].predictOthers(block, etas[k]);
        } else {
          predictors[k].predict(block, etas[k]);
        }
      }
      if (shared) {
        kernel.addProducts(block.x, design.denseCoefficients.length, coefficients, etas, count);
      }
      for (int k = from; k < to; k++) {
        evaluators[k - from].addValue(block);
      }
    }
    for (int k = from; k < to; k++) {
      results[k] = evaluators[k - from].value();
    }
  }
}
