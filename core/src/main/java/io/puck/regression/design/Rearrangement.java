package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/** Reorders a design's rows in place, a column at a time, which needs room for one column only. */
public final class Rearrangement {
  private Rearrangement() {}

  /** Puts the rows in random order, so that any range of them is a random subset. */
  public static void shuffle(Design design, RandomStream random) {
    gather(design, random.permutation(design.rows()));
  }

  /** Makes row i what row {@code rows[i]} was. Later rows are left as they were. */
  static void gather(Design design, int[] rows) {
    double[] scratch = new double[design.rows()];
    Block first = design.blocks[0];
    List<Function<Block, double[]>> arrays =
        new ArrayList<>(
            List.of(
                block -> block.x,
                block -> block.response,
                block -> block.offset,
                block -> block.trials,
                block -> block.weights));
    for (int part = 0; part < first.codes.length; part++) {
      int at = part;
      arrays.add(block -> block.multipliers[at]);
      for (int row = 0; row < scratch.length; row++) {
        scratch[row] = design.blocks[row / Kernel.ROWS].codes[part][row % Kernel.ROWS];
      }
      for (int row = 0; row < rows.length; row++) {
        design.blocks[row / Kernel.ROWS].codes[part][row % Kernel.ROWS] = (int) scratch[rows[row]];
      }
    }
    for (Function<Block, double[]> array : arrays) {
      double[][] byBlock = Arrays.stream(design.blocks).map(array).toArray(double[][]::new);
      for (int start = 0; start < byBlock[0].length; start += Kernel.ROWS) {
        for (int b = 0; b < byBlock.length; b++) {
          System.arraycopy(byBlock[b], start, scratch, b * Kernel.ROWS, design.blocks[b].rows);
        }
        for (int row = 0; row < rows.length; row++) {
          byBlock[row / Kernel.ROWS][start + row % Kernel.ROWS] = scratch[rows[row]];
        }
      }
    }
  }
}
