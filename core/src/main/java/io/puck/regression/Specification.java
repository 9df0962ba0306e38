package io.puck.regression;

import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Target;
import io.puck.regression.design.Centring;
import io.puck.regression.family.Family;
import java.io.Serializable;
import java.util.List;

/** All that a chain needs of a regression besides its data. */
record Specification(Family family, boolean intercept, Centring centring, List<Unknown> unknowns)
    implements Serializable {

  Target target(LogLikelihood likelihood) {
    return new ConstrainedTarget(new RegressionDensity(this, likelihood));
  }

  /** The number of values in the linear predictor. The family's auxiliaries follow them. */
  int linearSize() {
    return unknowns.size() - family.auxiliaries().size();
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
