package io.puck.stan.runtime;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.regression.family.Family;
import io.puck.regression.likelihood.Likelihood;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The likelihood of a linear predictor and its gradient, in one pass of the vector kernels. */
public final class Glm {
  private final Map<String, Likelihood> likelihoods = new HashMap<>();
  private final Likelihood.Terms terms = new Likelihood.Terms(1, 1);
  private final double[] response = new double[Kernel.ROWS];
  private final double[] trials = new double[Kernel.ROWS];
  private final double[] predictor = new double[Kernel.ROWS];
  private final double[][] predictors = {predictor};
  private final double[] ones = DoubleStream.generate(() -> 1).limit(Kernel.ROWS).toArray();

  Glm() {}

  /**
   * The sum over rows, less terms in the data alone. The response, trials and intercept may each be
   * one value for all rows.
   *
   * @param auxiliary the family's scale or shape, if it has one
   */
  public static Tensor logLikelihood(
      Machine m,
      String family,
      Tensor y,
      Tensor n,
      Tensor x,
      Tensor alpha,
      Tensor beta,
      Tensor auxiliary) {
    if (x.cols != beta.size) {
      throw StanError.mismatch("the predictors and coefficients of a GLM", x, beta);
    }
    requireRows(x, y);
    requireRows(x, n);
    requireRows(x, alpha);
    if (!(auxiliary.values[0] > 0 && Double.isFinite(auxiliary.values[0]))) {
      throw StanError.outside(
          "the scale or shape of a GLM", auxiliary.values[0], "positive and finite");
    }
    return m.glm.evaluate(m, family, y, n, x, alpha, beta, auxiliary);
  }

  private static void requireRows(Tensor x, Tensor column) {
    if (column.rank > 0 && column.size != x.rows) {
      throw StanError.mismatch("the rows of a GLM", x, column);
    }
  }

  private Tensor evaluate(
      Machine m,
      String family,
      Tensor y,
      Tensor n,
      Tensor x,
      Tensor alpha,
      Tensor beta,
      Tensor auxiliary) {
    Likelihood likelihood = likelihood(family);
    likelihood.setAuxiliaries(auxiliary.values, 0);
    boolean active = y.active || x.active || alpha.active || beta.active || auxiliary.active;
    int slot = active ? m.slots(1) : 0;
    double[] byBeta = m.matrix(Kernel.LANES, beta.size, false).fill(0).values;
    double[] slope = terms.slope();
    double sum = 0;
    double byAuxiliary = 0;
    for (int from = 0; from < x.rows; from += Kernel.ROWS) {
      int rows = Math.min(Kernel.ROWS, x.rows - from);
      load(y, from, rows, response);
      load(n, from, rows, trials);
      load(alpha, from, rows, predictor);
      m.algebra.addRows(x, from, rows, beta.values, 0, predictor, 0);
      likelihood.evaluate(response, trials, predictors, terms);
      sum += m.algebra.dot(terms.logDensity(), 0, ones, 0, rows);
      if (beta.active) {
        Kernels.fastest().addColumnProducts(x.values, from, x.rows, x.cols, slope, 0, rows, byBeta);
      }
      if (auxiliary.active) {
        byAuxiliary += m.algebra.dot(terms.auxiliarySlopes()[0], 0, ones, 0, rows);
      }
      link(m, slot, alpha, from, rows, 1);
      // Only a normal response can be active.
      link(m, slot, y, from, rows, -1);
      for (int j = 0; x.active && j < beta.size; j++) {
        link(m, slot, x, from + j * x.rows, rows, beta.values[j]);
      }
    }
    if (Double.isNaN(sum)) {
      throw StanError.rejection("the linear predictor of a GLM must be finite, and is not.");
    }
    for (int j = 0; beta.active && j < beta.size; j++) {
      m.edge(slot, beta.ids[j], Kernel.total(byBeta, j));
    }
    if (auxiliary.active) {
      m.edge(slot, auxiliary.ids[0], byAuxiliary);
    }
    return m.scalar(sum, slot, active);
  }

  private Likelihood likelihood(String family) {
    return likelihoods.computeIfAbsent(
        family, name -> Family.of(name).newLikelihood(Kernels.fastest(), 0));
  }

  /** Rows past the end keep what an earlier block left, and are never added up. */
  private static void load(Tensor column, int from, int rows, double[] block) {
    if (column.rank == 0) {
      Arrays.fill(block, 0, rows, column.values[0]);
    } else {
      System.arraycopy(column.values, from, block, 0, rows);
    }
  }

  private void link(Machine m, int slot, Tensor column, int from, int rows, double factor) {
    if (column.active && column.rank == 0) {
      m.edge(slot, column.ids[0], factor * m.algebra.dot(terms.slope(), 0, ones, 0, rows));
    } else if (column.active) {
      for (int i = 0; i < rows; i++) {
        m.edge(slot, column.ids[from + i], factor * terms.slope()[i]);
      }
    }
  }
}
