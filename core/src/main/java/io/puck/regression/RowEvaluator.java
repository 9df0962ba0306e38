package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.family.Likelihood;
import java.util.Arrays;

/** One pass's running log likelihood at one set of values, fed a block at a time. */
final class RowEvaluator {
  final double[] eta = new double[Kernel.ROWS];
  final LinearPredictor predictor;
  final Likelihood likelihood;
  final Likelihood.Terms terms;

  private final Kernel kernel;

  private final double[] lanes = new double[Kernel.LANES];
  private double sum;
  private double lost;

  RowEvaluator(Design design, Specification specification, Kernel kernel) {
    this.kernel = kernel;
    this.predictor = new LinearPredictor(design, specification, 0, kernel);
    this.likelihood = specification.family().newLikelihood(kernel, specification.auxiliaries());
    this.terms = new Likelihood.Terms(specification.auxiliaries());
  }

  void begin(double[] values) {
    predictor.begin(values);
    likelihood.setAuxiliaries(values, predictor.size());
    sum = 0;
    lost = 0;
  }

  /** Adds a whole block to the value alone, given its linear predictor in {@link #eta}. */
  void addValue(Block block) {
    likelihood.evaluateDensity(block.response, block.trials(), eta, terms);
    accumulate(weightedSum(block, terms.logDensity(), 0, block.rows));
  }

  /**
   * Adds a range of a block's rows to the value and the gradient, and leaves their slopes weighted.
   */
  void add(Block block, int from, int to, double[] gradient) {
    predictor.predict(block, eta);
    likelihood.evaluate(block.response, block.trials(), eta, terms);
    block.weigh(terms.slope(), from, to);
    predictor.addSlopes(block, terms.slope());
    for (int k = 0; k < terms.auxiliarySlopes().length; k++) {
      gradient[predictor.size() + k] += weightedSum(block, terms.auxiliarySlopes()[k], from, to);
    }
    accumulate(weightedSum(block, terms.logDensity(), from, to));
  }

  double value() {
    return sum;
  }

  /** Completes the gradient, and returns the value. */
  double end(double[] gradient) {
    predictor.end(gradient);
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
