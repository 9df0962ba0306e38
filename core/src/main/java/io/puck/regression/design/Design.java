package io.puck.regression.design;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A regression's data, packed for the kernel: what is broadcast. Nothing changes it once built. */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  public final Block[] blocks;

  /** The number of coefficients, not counting the intercept. */
  public final int coefficients;

  /** The coefficient of each numeric column of a block. */
  public final int[] denseCoefficients;

  /** The coded parts of a block that come before those of the group terms. */
  public final int fixedParts;

  /** The group terms' effects. Their codes follow the one that means no coefficient. */
  public final int effects;

  Design(Block[] blocks, int coefficients, int[] denseCoefficients, int fixedParts, int effects) {
    this.fixedParts = fixedParts;
    this.effects = effects;
    this.blocks = blocks;
    this.coefficients = coefficients;
    this.denseCoefficients = denseCoefficients;
  }

  Design with(Block[] others) {
    return new Design(others, coefficients, denseCoefficients, fixedParts, effects);
  }

  /**
   * For each coefficient of a group term, the sum over the rows of a power of what it multiplies,
   * less an offset. Rows that lack the coefficient are left out.
   */
  public double[] moments(GroupTerm term, Counted counted, double[] offsets, int power) {
    double[] sums = new double[term.width()];
    for (Block block : blocks) {
      double[] counts = counted.of(block);
      for (int part = fixedParts; part < block.codes.length; part++) {
        for (int i = 0; i < block.rows; i++) {
          int effect = effect(block, part, i) - term.first;
          if (effect >= 0 && effect < term.effects() && counts[i] > 0) {
            double deviation = block.multipliers(part)[i] - offsets[effect % sums.length];
            sums[effect % sums.length] +=
                power == 0 ? 1 : power == 1 ? deviation : deviation * deviation;
          }
        }
      }
    }
    return sums;
  }

  /** The effect that a row has in a part that belongs to a group term; -1 for none. */
  public int effect(Block block, int part, int row) {
    return block.codes[part][row] - coefficients - 1;
  }

  public int rows() {
    return (blocks.length - 1) * Kernel.ROWS + blocks[blocks.length - 1].rows;
  }

  /** A design of one block in every {@code stride}, weighted to stand for them all. */
  public Design everyNthBlock(int stride) {
    return everyNthBlock(stride, 0);
  }

  /** The same for a shard, which has some blocks before it. */
  Design everyNthBlock(int stride, int before) {
    return with(
        IntStream.range(0, blocks.length)
            .filter(b -> (before + b) % stride == stride / 2)
            .mapToObj(b -> blocks[b])
            .map(
                block ->
                    new Block(
                        block,
                        block.rows,
                        Arrays.stream(block.weights()).map(weight -> stride * weight).toArray()))
            .toArray(Block[]::new));
  }
}
