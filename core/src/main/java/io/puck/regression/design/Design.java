package io.puck.regression.design;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;

/** A regression's data, packed for the kernel: what is broadcast. Nothing changes it once built. */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  public final Block[] blocks;

  /** The number of coefficients, not counting the intercept. */
  public final int coefficients;

  /** The coefficient of each numeric column of a block. */
  public final int[] denseCoefficients;

  Design(Block[] blocks, int coefficients, int[] denseCoefficients) {
    this.blocks = blocks;
    this.coefficients = coefficients;
    this.denseCoefficients = denseCoefficients;
  }

  public int rows() {
    return (blocks.length - 1) * Kernel.ROWS + blocks[blocks.length - 1].rows;
  }

  /** A design of one block in every {@code stride}, weighted to stand for them all. */
  public Design everyNthBlock(int stride) {
    Block[] sample = new Block[blocks.length / stride];
    Arrays.setAll(
        sample,
        b -> {
          Block block = blocks[b * stride + stride / 2];
          return new Block(
              block,
              block.rows,
              Arrays.stream(block.weights()).map(weight -> stride * weight).toArray());
        });
    return new Design(sample, coefficients, denseCoefficients);
  }
}
