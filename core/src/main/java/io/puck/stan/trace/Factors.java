package io.puck.stan.trace;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;

/** A constant for each row of a loop, in blocks. */
final class Factors implements Serializable {
  private static final long serialVersionUID = 1;

  /** Only the first, if all rows have the same. */
  private final double[][] blocks;

  Factors(double[] rows) {
    blocks = new double[isUniform(rows) ? 1 : (rows.length + Kernel.ROWS - 1) / Kernel.ROWS][];
    Arrays.setAll(
        blocks,
        b ->
            Arrays.copyOfRange(
                rows, b * Kernel.ROWS, Math.min(rows.length, (b + 1) * Kernel.ROWS)));
  }

  private static boolean isUniform(double[] rows) {
    for (double each : rows) {
      if (each != rows[0]) {
        return false;
      }
    }
    return true;
  }

  double[] of(int block) {
    return blocks[blocks.length == 1 ? 0 : block];
  }

  long bytes() {
    return (long) Double.BYTES * blocks.length * blocks[0].length;
  }
}
