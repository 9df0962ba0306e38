package io.puck.regression.design;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;

/**
 * Where each column of the design lies and how far it spreads. With no intercept nothing is
 * centred, and spreads are about zero.
 *
 * @param means what centring takes from each column
 * @param pending the part of each mean that is still in the blocks, since codes cannot be centred
 * @param spreads the root mean square of each centred column; zero for one that is constant
 */
public record Centring(double[] means, double[] pending, double[] spreads) implements Serializable {

  /** Measures the columns and, given an intercept, centres the numeric ones in place. */
  public static Centring apply(Design design, boolean intercept) {
    int count = design.coefficients;
    double[] means = new double[count];
    double[][] moments = moments(design);
    if (intercept) {
      for (int j = 0; j < design.denseCoefficients.length; j++) {
        means[design.denseCoefficients[j]] = moments[0][design.denseCoefficients[j]];
      }
      for (Block block : design.blocks) {
        subtract(block, design.denseCoefficients, means);
      }
      moments = moments(design);
    }
    double[] pending = intercept ? Arrays.copyOf(moments[0], count) : new double[count];
    double[] spreads = new double[count];
    for (int j = 0; j < count; j++) {
      means[j] += pending[j];
      double variance = moments[1][j] - pending[j] * pending[j];
      spreads[j] = variance > 1e-11 * moments[1][j] ? Math.sqrt(variance) : 0;
    }
    return new Centring(means, pending, spreads);
  }

  private static void subtract(Block block, int[] coefficients, double[] means) {
    for (int j = 0; j < coefficients.length; j++) {
      double mean = means[coefficients[j]];
      for (int i = j * Kernel.ROWS; i < j * Kernel.ROWS + block.rows; i++) {
        block.x[i] -= mean;
      }
    }
  }

  /** The mean and mean square of each column, summed by block to keep rounding small. */
  private static double[][] moments(Design design) {
    double[] sums = new double[design.coefficients + 1];
    double[] squares = new double[design.coefficients + 1];
    for (Block block : design.blocks) {
      for (int j = 0; j < design.denseCoefficients.length; j++) {
        double sum = 0;
        double square = 0;
        for (int i = j * Kernel.ROWS; i < j * Kernel.ROWS + block.rows; i++) {
          sum += block.x[i];
          square += block.x[i] * block.x[i];
        }
        sums[design.denseCoefficients[j]] += sum;
        squares[design.denseCoefficients[j]] += square;
      }
      for (int part = 0; part < design.fixedParts; part++) {
        double[] multipliers = block.multipliers(part);
        for (int i = 0; i < block.rows; i++) {
          sums[block.codes[part][i]] += multipliers[i];
          squares[block.codes[part][i]] += multipliers[i] * multipliers[i];
        }
      }
    }
    int rows = design.rows();
    return new double[][] {
      Arrays.stream(sums).map(sum -> sum / rows).toArray(),
      Arrays.stream(squares).map(sum -> sum / rows).toArray()
    };
  }
}
