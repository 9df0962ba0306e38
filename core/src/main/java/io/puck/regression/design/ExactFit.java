package io.puck.regression.design;

import io.puck.math.Cholesky;
import io.puck.math.Kernel;
import io.puck.math.Vectors;
import io.puck.table.Shards;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Whether least squares leaves no residual but rounding, in the rows that have any weight. */
final class ExactFit {
  /** Wider designs are not tried, as every fit would pay for their cross products. */
  static final int MOST_COLUMNS = Kernel.ROWS - 2;

  /** Lets collinear columns through. Refinement removes its bias. */
  private static final double RIDGE = 1e-10;

  private static final int REFINEMENTS = 4;

  /** Of the residuals, relative to the terms that cancel in them. */
  private static final double ROUNDING = 8 * Math.ulp(1.0);

  private ExactFit() {}

  /**
   * @param shifts what centring has taken from each column, whose rounding is still in it
   */
  static boolean holds(Shards<Design> design, Design sample, boolean intercept, double[] shifts) {
    // Nearly all data fail on a sample, which spares the passes over the rest.
    return solves(Shards.inMemory(List.of(sample)), intercept, shifts)
        && solves(design, intercept, shifts);
  }

  private static boolean solves(Shards<Design> design, boolean intercept, double[] shifts) {
    double[][] products = CrossProducts.over(design, Counted.WEIGHTED::of);
    int size = shifts.length + (intercept ? 1 : 0);
    double[][] corner = new double[size][];
    Arrays.setAll(corner, j -> Arrays.copyOf(products[j], size));
    Optional<Cholesky> factor = size == 0 ? Optional.empty() : Cholesky.of(corner, RIDGE);
    double[] coefficients = new double[shifts.length + 1];
    for (int step = 0; step <= REFINEMENTS; step++) {
      double[] sums = design.sum(shard -> residuals(shard, coefficients, shifts));
      if (sums[coefficients.length] <= ROUNDING * ROUNDING * sums[coefficients.length + 1]) {
        return true;
      }
      if (factor.isEmpty()) {
        return false;
      }
      double[] change = factor.get().solve(Arrays.copyOf(sums, size));
      Vectors.addScaled(coefficients, 1, Arrays.copyOf(change, coefficients.length));
    }
    return false;
  }

  /**
   * The residuals' product with each column and with 1, their sum of squares, and that of the sizes
   * of their terms. The last coefficient is the intercept.
   */
  private static double[] residuals(Design design, double[] coefficients, double[] shifts) {
    int one = design.coefficients;
    double[] sums = new double[one + 3];
    double[] row = new double[one + 1];
    for (Block block : design.blocks) {
      for (int i = 0; i < block.rows; i++) {
        if (block.weights()[i] == 0) {
          continue;
        }
        expand(design, block, i, row);
        double residual = block.response[i] - block.offset(i) - Vectors.dot(row, coefficients);
        double size = Math.abs(block.response[i]) + Math.abs(block.offset(i));
        for (int j = 0; j <= one; j++) {
          sums[j] += residual * row[j];
          size += Math.abs(coefficients[j] * (row[j] + (j < one ? shifts[j] : 0)));
        }
        sums[one + 1] += residual * residual;
        sums[one + 2] += size * size;
      }
    }
    return sums;
  }

  private static void expand(Design design, Block block, int i, double[] row) {
    Arrays.fill(row, 0);
    for (int j = 0; j < design.denseCoefficients.length; j++) {
      row[design.denseCoefficients[j]] = block.x[j * Kernel.ROWS + i];
    }
    for (int part = 0; part < design.fixedParts; part++) {
      row[block.codes[part][i]] = block.multipliers(part)[i];
    }
    // The code for no coefficient has the intercept's place.
    row[design.coefficients] = 1;
  }
}
