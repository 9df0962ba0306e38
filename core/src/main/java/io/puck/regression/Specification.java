package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.model.density.ConstrainedTarget;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Design;
import io.puck.regression.design.Predictor;
import io.puck.regression.family.ResponseModel;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.unknowns.TermLayout;
import io.puck.regression.unknowns.Unknown;
import java.io.Serializable;
import java.util.List;

/**
 * All that a chain needs of a regression besides its data.
 *
 * <p>The unknowns are, for each linear predictor, its intercept and coefficients; then the family's
 * auxiliaries; then those of smooths and horseshoes; then any group terms' standard deviations and
 * partial correlations.
 *
 * @param units for each linear predictor, a change in it that would matter
 * @param copies the linear predictors that share the whole design
 */
record Specification(
    ResponseModel response,
    List<Predictor> predictors,
    double[] units,
    int copies,
    int auxiliaries,
    int hyperparameters,
    CoefficientMap.Recipe map,
    Centring centring,
    List<Unknown> unknowns,
    List<TermLayout> terms)
    implements Serializable {

  /** Of all group terms. */
  int effects() {
    return terms.stream().mapToInt(TermLayout::size).sum();
  }

  /** On the scale of the linear predictor. */
  boolean hasNormalResponse() {
    return response.isNormal();
  }

  /** The index of sigma among the values, or -1. */
  int noise() {
    return response.hasNoise() && predictors.size() == 1 ? linearSize() : -1;
  }

  int thresholds() {
    return response.thresholds();
  }

  ConstrainedTarget target(LogLikelihood likelihood) {
    return new ConstrainedTarget(new RegressionDensity(this, map.over(likelihood)));
  }

  /**
   * The rows as a function of the values that a {@link Standardisation} gives. A joint one takes in
   * any shrunk coefficients itself.
   */
  LogLikelihood standardisable(LogLikelihood rows, boolean joint) {
    return joint ? CentredRows.of(rows, this) : map.over(CentredRows.of(rows, this));
  }

  Specification withoutGroups() {
    return new Specification(
        response,
        predictors,
        units,
        copies,
        auxiliaries,
        hyperparameters,
        map,
        centring,
        List.copyOf(unknowns.subList(0, fixedSize())),
        List.of());
  }

  Specification informed(double[] information) {
    return new Specification(
        response,
        predictors,
        units,
        copies,
        auxiliaries,
        hyperparameters,
        new CoefficientMap.Recipe(map.monotonic(), map.shrinkages(), information, map.taken()),
        centring,
        unknowns,
        terms);
  }

  LogLikelihood rows(Design design, Kernel kernel) {
    return new RowLikelihood(design, this, kernel);
  }

  Likelihood newLikelihood(Kernel kernel) {
    return response.newLikelihood(kernel);
  }

  /** The values of all the linear predictors. */
  int linearSize() {
    Predictor last = predictors.get(predictors.size() - 1);
    return last.start() + last.size();
  }

  /** The values that the rows' likelihood takes before any group effects. */
  int fixedSize() {
    return linearSize() + auxiliaries + hyperparameters;
  }

  /** Undoes the centring of the intercepts, or of an ordinal model's thresholds. */
  void uncentre(double[] values) {
    double[] means = centring.means();
    for (int c = 0; c < predictors.size(); c++) {
      Predictor predictor = predictors.get(c);
      for (int j = predictor.from(); j < predictor.to(); j++) {
        if (predictor.intercept()) {
          values[predictor.start()] -= means[j] * values[predictor.value(j)];
        }
        for (int k = 0; k < thresholds(); k++) {
          values[linearSize() + k] += means[j] * values[predictor.value(j)];
        }
      }
    }
  }

  /**
   * Turns {@link CrossProducts} of the stored columns into those of the intercept and the centred
   * columns of the only predictor, in the corner of a matrix of the given size.
   */
  double[][] centred(double[][] sums, int size) {
    double[][] result = new double[size][size];
    centre(sums, predictors.get(0), predictors.get(0), result);
    return result;
  }

  /**
   * The same for one predictor's columns with another's, in their places on both sides of a
   * diagonal.
   */
  void centre(double[][] sums, Predictor first, Predictor second, double[][] result) {
    double[] pending = centring.pending();
    int one = pending.length;
    for (int a = first.start(); a < first.start() + first.size(); a++) {
      int i = a < first.value(first.from()) ? one : a - first.value(0);
      double byRow = i == one ? 0 : pending[i];
      double withOne = sums[i][one] - byRow * sums[one][one];
      for (int b = second.start(); b < second.start() + second.size(); b++) {
        int j = b < second.value(second.from()) ? one : b - second.value(0);
        result[a][b] = sums[i][j] - byRow * sums[j][one] - (j == one ? 0 : pending[j]) * withOne;
        result[b][a] = result[a][b];
      }
    }
  }
}
