package io.puck.regression.likelihood;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import java.util.List;

/**
 * All the arithmetic of a family: its density and derivatives for a block of rows, and its mean and
 * random draws for one row under many draws. An instance has scratch space and serves one thread.
 *
 * <p>Responses are as {@link Support#store} leaves them, but for those that {@link #draw} gives.
 */
public interface Likelihood {
  /** Where it reads the family's auxiliary parameters, in their order. */
  default List<RowValues> auxiliaries() {
    return List.of();
  }

  /**
   * Takes those that are estimated as one value for all rows, which start at {@code values[from]}.
   */
  default void setAuxiliaries(double[] values, int from) {
    List<RowValues> auxiliaries = auxiliaries();
    for (int k = 0; k < auxiliaries.size(); k++) {
      auxiliaries.get(k).fill(values[from + k]);
    }
  }

  /** Takes the {@link Additions} of the block that is evaluated next. */
  default void setAdditions(double[][] columns) {}

  /** Fills {@code terms} for a whole block, given each of its linear predictors. */
  void evaluate(double[] y, double[] trials, double[][] predictors, Terms terms);

  /** Fills at least {@code terms.logDensity()}, with the same values as {@link #evaluate}. */
  default void evaluateDensity(double[] y, double[] trials, double[][] predictors, Terms terms) {
    evaluate(y, trials, predictors, terms);
  }

  /**
   * A likelihood that can add up a block of single trials for less than it takes to give each row's
   * term.
   */
  interface Summable extends Likelihood {
    /**
     * Returns the sum of the first rows, and fills {@code terms.slopes()} if asked. Later rows must
     * have a response of 0, and their predictors are overwritten.
     */
    double sum(double[] y, int rows, double[][] predictors, Terms terms, boolean withSlopes);
  }

  /**
   * The terms in the data alone, which make that the log density of the response on its own scale.
   */
  default double constant(double y, double trials) {
    return 0;
  }

  /**
   * Whether the density is log-concave in its linear predictors and unconstrained auxiliaries
   * together.
   */
  default boolean isLogConcave() {
    return false;
  }

  /** Fills the row's means, and the probabilities of any categories. */
  void mean(Predictive row);

  /**
   * A new observation under one draw, after {@link #mean}. It must not rest on the means, which
   * another may have changed. A category is its position, from 1.
   */
  double draw(Predictive row, int draw, RandomStream random);

  /**
   * A quantile of a new observation over all the draws, once the means are filled and averaged; NaN
   * unless it has a closed form.
   */
  default double quantile(Predictive row, double mean, double probability) {
    return Double.NaN;
  }

  /**
   * A block's results.
   *
   * @param logDensity less the {@link #constant}
   * @param slopes the derivative by each linear predictor
   * @param auxiliarySlopes the derivative by each auxiliary parameter
   */
  record Terms(double[] logDensity, double[][] slopes, double[][] auxiliarySlopes) {
    public Terms(int predictors, int auxiliaries) {
      this(
          new double[Kernel.ROWS],
          new double[predictors][Kernel.ROWS],
          new double[auxiliaries][Kernel.ROWS]);
    }

    /** By the first linear predictor, which for most families is the only one. */
    public double[] slope() {
      return slopes[0];
    }
  }
}
