package io.puck.regression.family;

import io.puck.math.Kernel;

/**
 * Each row's log likelihood, less terms in the data alone, and its derivatives. An instance has
 * scratch space and serves one chain.
 */
public interface Likelihood {
  /** Takes the family's auxiliary parameters, which start at {@code values[from]}. */
  default void setAuxiliaries(double[] values, int from) {}

  /** Fills {@code terms} for a whole block, given the linear predictor {@code eta}. */
  void evaluate(double[] y, double[] trials, double[] eta, Terms terms);

  /** Fills at least {@code terms.logDensity()}, with the same values as {@link #evaluate}. */
  default void evaluateDensity(double[] y, double[] trials, double[] eta, Terms terms) {
    evaluate(y, trials, eta, terms);
  }

  /**
   * A block's results.
   *
   * @param slope the derivative by the linear predictor
   * @param auxiliarySlopes the derivative by each auxiliary parameter
   */
  record Terms(double[] logDensity, double[] slope, double[][] auxiliarySlopes) {
    public Terms(int auxiliaries) {
      this(new double[Kernel.ROWS], new double[Kernel.ROWS], new double[auxiliaries][Kernel.ROWS]);
    }
  }
}
