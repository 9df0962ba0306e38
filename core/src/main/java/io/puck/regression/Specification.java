package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Target;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Design;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.family.Family;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.unknowns.TermLayout;
import io.puck.regression.unknowns.Unknown;
import java.io.Serializable;
import java.util.List;

/**
 * All that a chain needs of a regression besides its data.
 *
 * <p>The unknowns are, for each linear predictor, its intercept and coefficients; then the family's
 * auxiliaries; then any group terms' standard deviations and partial correlations.
 */
record Specification(
    Family family,
    boolean intercept,
    int predictors,
    int auxiliaries,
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
    return family.isNormal();
  }

  /** The index of sigma among the values, or -1. */
  int noise() {
    return family.link() == Link.IDENTITY && family.auxiliaries().contains(Auxiliary.SIGMA)
        ? linearSize()
        : -1;
  }

  int thresholds() {
    return family.isOrdinal() ? auxiliaries : 0;
  }

  Target target(LogLikelihood likelihood) {
    return new ConstrainedTarget(new RegressionDensity(this, likelihood));
  }

  LogLikelihood rows(Design design, Kernel kernel) {
    return new RowLikelihood(design, this, kernel);
  }

  Likelihood newLikelihood(Kernel kernel) {
    return family.newLikelihood(kernel, auxiliaries);
  }

  /** The values of one linear predictor. */
  int predictorSize() {
    return (intercept ? 1 : 0) + centring.means().length;
  }

  /** The values of all the linear predictors. */
  int linearSize() {
    return predictors * predictorSize();
  }

  /** The values that the rows' likelihood takes before any group effects. */
  int fixedSize() {
    return linearSize() + auxiliaries;
  }

  /** Undoes the centring of the intercepts, or of an ordinal model's thresholds. */
  void uncentre(double[] values) {
    double[] means = centring.means();
    for (int c = 0; c < predictors; c++) {
      int start = c * predictorSize();
      for (int j = 0; j < means.length; j++) {
        if (intercept) {
          values[start] -= means[j] * values[start + 1 + j];
        }
        for (int k = 0; family.isOrdinal() && k < auxiliaries; k++) {
          values[linearSize() + k] += means[j] * values[j];
        }
      }
    }
  }

  /**
   * Turns {@link CrossProducts} of the stored columns into those of the intercept and the centred
   * columns, in the corner of a matrix of the given size.
   */
  double[][] centred(double[][] sums, int size) {
    double[] pending = centring.pending();
    int one = pending.length;
    int first = intercept ? 1 : 0;
    double[][] result = new double[size][size];
    for (int i = 0; i < one; i++) {
      double withOne = sums[i][one] - pending[i] * sums[one][one];
      for (int j = 0; j < one; j++) {
        result[first + i][first + j] =
            sums[i][j] - pending[i] * sums[j][one] - pending[j] * withOne;
      }
      if (intercept) {
        result[0][first + i] = withOne;
        result[first + i][0] = withOne;
      }
    }
    if (intercept) {
      result[0][0] = sums[one][one];
    }
    return result;
  }
}
