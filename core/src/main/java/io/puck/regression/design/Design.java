package io.puck.regression.design;

import io.puck.math.Kernel;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A regression's data, packed for the kernel: what is broadcast. Nothing changes it once built. */
public final class Design implements Serializable {
  private static final long serialVersionUID = 1;

  private static final int FEWEST_THINNED = 16_384;
  private static final int THINNED_FOR_EACH = 200;

  public final Block[] blocks;

  /** The number of coefficients, not counting the intercept. */
  public final int coefficients;

  /** The coefficient of each numeric column of a block. */
  public final int[] denseCoefficients;

  /** The coded parts of a block that come before those of the group terms. */
  public final int fixedParts;

  /** The group terms' effects. Their codes follow the one that means no coefficient. */
  public final int effects;

  /** The part whose codes rise through the rows, or -1. */
  public final int sortedPart;

  Design(
      Block[] blocks,
      int coefficients,
      int[] denseCoefficients,
      int fixedParts,
      int effects,
      int sortedPart) {
    this.sortedPart = sortedPart;
    this.fixedParts = fixedParts;
    this.effects = effects;
    this.blocks = blocks;
    this.coefficients = coefficients;
    this.denseCoefficients = denseCoefficients;
  }

  Design with(Block[] others) {
    return new Design(others, coefficients, denseCoefficients, fixedParts, effects, -1);
  }

  Design sortedBy(int part) {
    return new Design(blocks, coefficients, denseCoefficients, fixedParts, effects, part);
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
    return blocks.length == 0
        ? 0
        : (blocks.length - 1) * Kernel.ROWS + blocks[blocks.length - 1].rows;
  }

  /** At most. */
  public long bytesPerRow() {
    return Double.BYTES
        * (4L
            + blocks[0].additions.length
            + denseCoefficients.length
            + 2L * blocks[0].codes.length);
  }

  public double weight(int row) {
    return blocks[row / Kernel.ROWS].weights()[row % Kernel.ROWS];
  }

  /** A copy of some rows, in the order given and with the weights given. */
  public Design select(int[] rows, double[] weights) {
    Design chosen = blank(rows.length);
    for (int k = 0; k < rows.length; k++) {
      chosen.set(k, this, rows[k], weights[k]);
    }
    return chosen;
  }

  /** The same with their own weights. */
  public Design select(int[] rows) {
    return select(rows, Arrays.stream(rows).mapToDouble(this::weight).toArray());
  }

  /** These rows and then others. Both must have weights, and neither may be changed afterwards. */
  public Design then(Design more) {
    if (blocks.length == 0 || more.blocks.length == 0) {
      return blocks.length == 0 ? more : this;
    }
    int own = rows();
    Design both = blank(own + more.rows());
    for (int row = 0; row < both.rows(); row++) {
      Design source = row < own ? this : more;
      int from = row < own ? row : row - own;
      both.set(row, source, from, source.weight(from));
    }
    return both;
  }

  /** These blocks and then others, which it shares. These must be full. */
  Design thenBlocks(Design more) {
    return with(Stream.of(blocks, more.blocks).flatMap(Arrays::stream).toArray(Block[]::new));
  }

  private Design blank(int rows) {
    Block[] room = new Block[(rows + Kernel.ROWS - 1) / Kernel.ROWS];
    Arrays.setAll(room, b -> blocks[0].blank(Math.min(Kernel.ROWS, rows - b * Kernel.ROWS)));
    return with(room);
  }

  private void set(int row, Design source, int from, double weight) {
    blocks[row / Kernel.ROWS].set(
        row % Kernel.ROWS, source.blocks[from / Kernel.ROWS], from % Kernel.ROWS, weight);
  }

  /**
   * Of a design with this many rows, one block in so many is enough to place a mode roughly; or 0
   * if that would save little.
   */
  public int stride(int rows) {
    int stride = rows / Math.max(FEWEST_THINNED, THINNED_FOR_EACH * (coefficients + 1));
    return stride < 4 ? 0 : stride;
  }

  /** Evenly spaced blocks, which cover sorted data too, weighted to stand for them all. */
  public Design everyNthBlock(int stride) {
    return everyNthBlock(stride, 0);
  }

  /** The same for a shard, which has some blocks before it. */
  Design everyNthBlock(int stride, int before) {
    return with(
        IntStream.range(0, blocks.length)
            .filter(b -> stride > 0 && (before + b) % stride == stride / 2)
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
