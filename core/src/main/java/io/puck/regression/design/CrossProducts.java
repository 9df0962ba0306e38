package io.puck.regression.design;

import io.puck.math.Cancellation;
import io.puck.math.Dense;
import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.Vectors;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Arrays;

/** Accumulates the sum over rows of w x x', where x is a row of the design with a 1 at the end. */
public final class CrossProducts {
  private final Design design;
  private final Kernel kernel;

  /** The index of the 1. The index before it collects rows that have no coefficient in a part. */
  private final int one;

  /** Each product of two different parts is added on one side of the diagonal only. */
  private final double[][] sums;

  private final double[] weighted = new double[Kernel.ROWS];
  private final double[] lanes;

  public CrossProducts(Design design, Kernel kernel) {
    this.design = design;
    this.kernel = kernel;
    this.one = design.coefficients + 1;
    this.sums = new double[one + 1][one + 1];
    this.lanes = new double[(design.denseCoefficients.length + 1) * Kernel.LANES];
  }

  /** Gives each row of a block a weight. */
  public interface Weights extends Serializable {
    double[] of(Block block);
  }

  /** The {@link #matrix} of a whole design. */
  public static double[][] over(Shards<Design> design, Weights given) {
    return Dense.square(design.sum(shard -> of(shard, given)));
  }

  /** That of one shard, flattened. */
  static double[] of(Design shard, Weights given) {
    CrossProducts products = new CrossProducts(shard, Kernels.fastest());
    double[] weights = new double[Kernel.ROWS];
    for (Block block : shard.blocks) {
      Cancellation.check();
      Vectors.copy(given.of(block), weights);
      Block.clearOutside(weights, 0, block.rows);
      products.add(block, weights);
    }
    return Dense.flatten(products.matrix());
  }

  /** Adds a block, with a weight for each row that is zero in the padding. */
  public void add(Block block, double[] weights) {
    int[] dense = design.denseCoefficients;
    for (int j = 0; j < dense.length; j++) {
      // The JIT vectorises a loop only if its arrays have the same index.
      System.arraycopy(block.x, j * Kernel.ROWS, weighted, 0, Kernel.ROWS);
      for (int i = 0; i < Kernel.ROWS; i++) {
        weighted[i] *= weights[i];
      }
      addDense(block, j + 1, weighted, sums[dense[j]]);
    }
    addDense(block, dense.length, weights, sums[one]);
    for (int i = 0; i < block.rows; i++) {
      sums[one][one] += weights[i];
    }
    for (int part = 0; part < design.fixedParts; part++) {
      addCoded(block, part, weights);
    }
  }

  private void addDense(Block block, int columns, double[] values, double[] row) {
    Arrays.fill(lanes, 0, columns * Kernel.LANES, 0);
    kernel.addTransposedProduct(block.x, columns, values, lanes);
    for (int j = 0; j < columns; j++) {
      row[design.denseCoefficients[j]] += Kernel.total(lanes, j);
    }
  }

  private void addCoded(Block block, int part, double[] weights) {
    int[] dense = design.denseCoefficients;
    double[] multipliers = block.multipliers(part);
    for (int i = 0; i < block.rows; i++) {
      double[] row = sums[block.codes[part][i]];
      double value = weights[i] * multipliers[i];
      row[one] += value;
      for (int j = 0; j < dense.length; j++) {
        row[dense[j]] += value * block.x[j * Kernel.ROWS + i];
      }
      for (int other = 0; other <= part; other++) {
        row[block.codes[other][i]] += value * block.multipliers(other)[i];
      }
    }
  }

  /** The symmetric matrix, over the coefficients and then the 1. */
  public double[][] matrix() {
    double[][] matrix = new double[one][one];
    for (int i = 0; i < one; i++) {
      int row = i == one - 1 ? one : i;
      for (int j = 0; j < one; j++) {
        int column = j == one - 1 ? one : j;
        matrix[i][j] = i == j ? sums[row][row] : sums[row][column] + sums[column][row];
      }
    }
    return matrix;
  }
}
