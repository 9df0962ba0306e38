package io.puck.regression.design;

import io.puck.math.Kernel;
import java.io.Serializable;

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
}
