package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Where each column of the design lies and how far it spreads. The spread of a column that is not
 * centred is about zero.
 *
 * @param means what centring takes from each column
 * @param pending the part of each mean that is still in the blocks, since codes cannot be centred
 * @param spreads the root mean square of each centred column; zero for one that is constant
 */
public record Centring(double[] means, double[] pending, double[] spreads) implements Serializable {

  /** Centres the numeric columns among some, in place. Returns what it took from each column. */
  public static double[] centre(Design design, boolean[] centred) {
    double[] shifts = new double[design.coefficients];
    double[] sums = sums(design, Counted.ALL);
    Arrays.stream(design.denseCoefficients)
        .filter(j -> centred[j])
        .forEach(j -> shifts[j] = sums[j] / design.rows());
    subtract(design, shifts);
    return shifts;
  }

  /** Measures columns from which {@code shifts} have been taken. */
  public static Centring of(Moments measured, double[] shifts, boolean[] centred) {
    int count = shifts.length;
    double[] means = shifts.clone();
    double[] moments =
        Arrays.stream(measured.columns()).map(sum -> sum / measured.counted()).toArray();
    double[] pending = new double[count];
    double[] spreads = new double[count];
    for (int j = 0; j < count; j++) {
      pending[j] = centred[j] ? moments[j] : 0;
      means[j] += pending[j];
      double variance = moments[count + j] - pending[j] * pending[j];
      spreads[j] = variance > 1e-11 * moments[count + j] ? Math.sqrt(variance) : 0;
    }
    return new Centring(means, pending, spreads);
  }

  static void subtract(Design design, double[] shifts) {
    for (Block block : design.blocks) {
      for (int j = 0; j < design.denseCoefficients.length; j++) {
        double shift = shifts[design.denseCoefficients[j]];
        for (int i = j * Kernel.ROWS; i < j * Kernel.ROWS + block.rows; i++) {
          block.x[i] -= shift;
        }
      }
    }
  }

  /** Each column's sum, and then each one's sum of squares, by block to keep rounding small. */
  static double[] sums(Design design, Counted counted) {
    double[] sums = new double[design.coefficients + 1];
    double[] squares = new double[design.coefficients + 1];
    double[] lanes = new double[Kernel.LANES];
    double[] column = new double[Kernel.ROWS];
    for (Block block : design.blocks) {
      double[] counts = counted.of(block);
      for (int j = 0; j < design.denseCoefficients.length; j++) {
        System.arraycopy(block.x, j * Kernel.ROWS, column, 0, Kernel.ROWS);
        for (int i = 0; i < Kernel.ROWS; i++) {
          column[i] *= counts[i];
        }
        sums[design.denseCoefficients[j]] +=
            Vectors.dot(column, 0, Block.ONES, 0, block.rows, lanes);
        squares[design.denseCoefficients[j]] +=
            Vectors.dot(column, 0, column, 0, block.rows, lanes);
      }

      for (int part = 0; part < design.fixedParts; part++) {
        double[] multipliers = block.multipliers(part);
        for (int i = 0; i < block.rows; i++) {
          sums[block.codes[part][i]] += counts[i] * multipliers[i];
          squares[block.codes[part][i]] += counts[i] * multipliers[i] * multipliers[i];
        }
      }
    }
    return Stream.of(sums, squares)
        .flatMapToDouble(each -> Arrays.stream(each, 0, design.coefficients))
        .toArray();
  }
}
