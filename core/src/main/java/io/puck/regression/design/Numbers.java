package io.puck.regression.design;

import io.puck.math.Kernel;
import java.util.stream.IntStream;

/** A design that is given as numbers, and not by a formula. */
public interface Numbers {
  int rows();

  int columns();

  boolean hasOffsets();

  boolean hasTrials();

  /**
   * Writes some rows. The columns of x are {@link Kernel#ROWS} apart, and an array that is not
   * needed is empty.
   */
  void fill(int from, int count, double[] x, double[] response, double[] offsets, double[] trials);

  default Design pack() {
    Block.Layout layout =
        new Block.Layout(columns(), new boolean[0], hasOffsets(), hasTrials(), false, 0);
    Block[] blocks = new Block[(rows() + Kernel.ROWS - 1) / Kernel.ROWS];
    for (int b = 0; b < blocks.length; b++) {
      Block block = new Block(Math.min(Kernel.ROWS, rows() - b * Kernel.ROWS), layout);
      fill(b * Kernel.ROWS, block.rows, block.x, block.response, block.offset, block.trials);
      blocks[b] = block;
    }
    return new Design(blocks, columns(), IntStream.range(0, columns()).toArray(), 0, 0, -1);
  }
}
