package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.RowPoint;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import java.util.Arrays;

/**
 * A response that is 0 with some probability, and otherwise continuous. A 0 is stored as minus
 * infinity.
 */
final class HurdleLikelihood extends ZeroMixture {
  private static final double ZERO = Double.NEGATIVE_INFINITY;

  private final double[] finite = new double[Kernel.ROWS];

  private HurdleLikelihood(Kernel kernel, Likelihood inner) {
    super(kernel, (Tails) inner);
  }

  static Distribution of(Distribution positive) {
    return positive.mixed(
        "hurdle_", Support.ZERO_OR_POSITIVE, Auxiliary.probability("hu"), HurdleLikelihood::new);
  }

  /** For a proportion, brms calls the same thing zero inflation. */
  static Distribution inflated(Distribution proportion) {
    return proportion.mixed(
        "zero_inflated_",
        Support.ZERO_OR_PROPORTION,
        Auxiliary.probability("zi"),
        HurdleLikelihood::new);
  }

  @Override
  public void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluate(withoutZeros(y), trials, predictors, terms);
    mix(terms);
  }

  @Override
  public void evaluateDensity(double[] y, double[] trials, double[][] predictors, Terms terms) {
    inner.evaluateDensity(withoutZeros(y), trials, predictors, terms);
    mixDensity(terms.logDensity());
  }

  private double[] withoutZeros(double[] y) {
    findZeros(y, ZERO);
    Vectors.copy(y, finite);
    clearZeros(finite);
    return finite;
  }

  @Override
  public double constant(double y, double trials) {
    return y == ZERO ? 0 : inner.constant(y, trials);
  }

  @Override
  double logAbove(double y, RowPoint at) {
    Arrays.fill(at.slopes, 0);
    return y == ZERO ? 0 : super.logAbove(y, at);
  }
}
