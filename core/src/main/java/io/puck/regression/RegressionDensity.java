package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.model.density.Constraint;
import io.puck.model.density.Density;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.family.Likelihood;
import io.puck.regression.prior.Prior;
import java.util.Arrays;
import java.util.List;

/**
 * A regression's log posterior. Value and gradient come from one pass, a cached block at a time.
 */
final class RegressionDensity implements Density {
  private final Design design;
  private final Regression.Specification specification;
  private final Kernel kernel;
  private final Prior[] priors;
  private final LinearPredictor predictor;
  private final Likelihood likelihood;
  private final Likelihood.Terms terms;
  private final double[] eta = new double[Kernel.ROWS];
  private final double[] lanes = new double[Kernel.LANES];

  RegressionDensity(Design design, Regression.Specification specification, Kernel kernel) {
    this.design = design;
    this.specification = specification;
    this.kernel = kernel;
    this.priors = specification.unknowns().stream().map(Unknown::prior).toArray(Prior[]::new);
    this.predictor =
        new LinearPredictor(design, specification.centring(), specification.intercept(), kernel);
    this.likelihood = specification.family().newLikelihood(kernel);
    this.terms = new Likelihood.Terms(specification.family());
  }

  @Override
  public List<String> valueNames() {
    return specification.unknowns().stream().map(Unknown::name).toList();
  }

  @Override
  public List<Constraint> constraints() {
    return specification.unknowns().stream().map(Unknown::constraint).toList();
  }

  @Override
  public double logDensity(double[] values, double[] gradient) {
    return logPrior(values, gradient) + logLikelihood(values, gradient);
  }

  private double logPrior(double[] values, double[] gradient) {
    double logPrior = 0;
    for (int i = 0; i < priors.length; i++) {
      logPrior += priors[i].logDensity(values[i]);
      gradient[i] += priors[i].slope(values[i]);
    }
    return logPrior;
  }

  private double logLikelihood(double[] values, double[] gradient) {
    predictor.begin(values);
    likelihood.setAuxiliaries(values, predictor.size());
    double sum = 0;
    double lost = 0;
    for (Block block : design.blocks) {
      predictor.predict(block, eta);
      likelihood.evaluate(block.response, block.trials(), eta, terms);
      block.weigh(terms.slope());
      predictor.addSlopes(block, terms.slope());
      for (int k = 0; k < terms.auxiliarySlopes().length; k++) {
        gradient[predictor.size() + k] += weightedSum(block, terms.auxiliarySlopes()[k]);
      }
      // Kahan's sum: acceptance rests on small differences between large totals.
      double term = weightedSum(block, terms.logDensity()) - lost;
      double next = sum + term;
      lost = (next - sum) - term;
      sum = next;
    }
    predictor.end(gradient);
    return sum;
  }

  private double weightedSum(Block block, double[] values) {
    Arrays.fill(values, block.rows, Kernel.ROWS, 0);
    Arrays.fill(lanes, 0);
    kernel.addTransposedProduct(values, 1, block.weights(), lanes);
    return Kernel.total(lanes, 0);
  }

  @Override
  public List<String> outputNames() {
    return valueNames();
  }

  @Override
  public void outputs(double[] values, double[] outputs) {
    Vectors.copy(values, outputs);
    double[] means = specification.centring().means();
    for (int j = 0; specification.intercept() && j < means.length; j++) {
      outputs[0] -= means[j] * values[1 + j];
    }
  }
}
