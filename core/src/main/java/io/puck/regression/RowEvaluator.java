package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** One pass's running log likelihood at one set of values, fed a block at a time. */
final class RowEvaluator {
  /** Of the latest block. */
  final double[][] etas;

  final LinearPredictor[] predictors;
  final Likelihood likelihood;
  final Likelihood.Terms terms;

  private final Kernel kernel;
  private final Likelihood.@Nullable Summable summable;
  private final int linear;
  private final double[] lanes = new double[Kernel.LANES];
  private double sum;
  private double lost;

  RowEvaluator(Design design, Specification specification, Kernel kernel) {
    this.kernel = kernel;
    this.linear = specification.linearSize();
    this.predictors = new LinearPredictor[specification.predictors().size()];
    Arrays.setAll(predictors, c -> new LinearPredictor(design, specification, c, kernel));
    this.etas = new double[predictors.length][Kernel.ROWS];
    this.likelihood = specification.newLikelihood(kernel);
    this.summable = likelihood instanceof Likelihood.Summable quick ? quick : null;
    this.terms = new Likelihood.Terms(predictors.length, specification.auxiliaries());
  }

  void begin(double[] values) {
    for (LinearPredictor predictor : predictors) {
      predictor.begin(values);
    }
    likelihood.setAuxiliaries(values, linear);
    sum = 0;
    lost = 0;
  }

  /** Adds a whole block to the value alone, given its linear predictors in {@link #etas}. */
  void addValue(Block block) {
    if (summable != null && block.isPlain()) {
      accumulate(summable.sum(block.response, block.rows, etas, terms, false));
      return;
    }
    likelihood.setAdditions(block.additions);
    likelihood.evaluateDensity(block.response, block.trials(), etas, terms);
    accumulate(weightedSum(block, terms.logDensity(), 0, block.rows));
  }

  /**
   * Adds a range of a block's rows to the value and the gradient, and leaves their slopes weighted.
   */
  void add(Block block, int from, int to, double[] gradient) {
    for (int c = 0; c < predictors.length; c++) {
      predictors[c].predict(block, etas[c]);
    }
    if (summable != null && block.isPlain() && from == 0 && to >= block.rows) {
      accumulate(summable.sum(block.response, block.rows, etas, terms, true));
    } else {
      likelihood.setAdditions(block.additions);
      likelihood.evaluate(block.response, block.trials(), etas, terms);
      accumulate(weightedSum(block, terms.logDensity(), from, to));
    }
    for (int c = 0; c < predictors.length; c++) {
      block.weigh(terms.slopes()[c], from, to);
      predictors[c].addSlopes(block, terms.slopes()[c]);
    }
    for (int k = 0; k < terms.auxiliarySlopes().length; k++) {
      gradient[linear + k] += weightedSum(block, terms.auxiliarySlopes()[k], from, to);
    }
  }

  double value() {
    return sum;
  }

  /** Completes the gradient, and returns the value. */
  double end(double[] gradient) {
    for (LinearPredictor predictor : predictors) {
      predictor.end(gradient);
    }
    return sum;
  }

  /** Kahan's sum: acceptance rests on small differences between large totals. */
  private void accumulate(double part) {
    double term = part - lost;
    double next = sum + term;
    lost = (next - sum) - term;
    sum = next;
  }

  private double weightedSum(Block block, double[] values, int from, int to) {
    Block.clearOutside(values, from, to);
    Arrays.fill(lanes, 0);
    kernel.addTransposedProduct(values, 1, block.weights(), lanes);
    return Kernel.total(lanes, 0);
  }
}
