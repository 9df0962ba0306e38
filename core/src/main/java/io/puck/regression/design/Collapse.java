package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.family.ResponseModel;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Merges identical rows into one with their total weight. Where the log likelihood is linear in the
 * response, rows that differ only in that merge too, and take its weighted mean.
 */
public final class Collapse {
  /** Merging must save this share of the rows to pay for the weights that it adds. */
  private static final double LEAST_SAVING = 0.2;

  /** If under 1% of this many rows, spread over the table, are repeats, the rest are not tried. */
  private static final int TRIAL_ROWS = 50_000;

  private final Design design;
  private final boolean mergesResponses;

  private Collapse(Design design, boolean mergesResponses) {
    this.design = design;
    this.mergesResponses = mergesResponses;
  }

  /** The design with fewer rows, which takes over the given one's arrays; or else that one. */
  public static Design apply(Design design, ResponseModel model) {
    Collapse collapse = new Collapse(design, model.isLinearInResponse());
    int rows = design.rows();
    if (rows > TRIAL_ROWS && !collapse.hasRepeats(RandomStream.of(0, 0).sample(rows, TRIAL_ROWS))) {
      return design;
    }

    int[] twins = collapse.firstTwins(IntStream.range(0, rows).toArray());
    int[] kept = distinct(twins);
    return kept.length > (1 - LEAST_SAVING) * rows ? design : collapse.merge(twins, kept);
  }

  /**
   * The distinct rows of some shards, merged where they are; empty if they take more than some
   * bytes.
   */
  public static Optional<Design> of(ShardedDesign sharded, ResponseModel model, long mostBytes) {
    Design thinned = sharded.thinned();
    if (thinned.rows() == 0
        || !new Collapse(thinned, model.isLinearInResponse())
            .hasRepeats(IntStream.range(0, thinned.rows()).toArray())) {
      return Optional.empty();
    }
    long mostRows = mostBytes / thinned.bytesPerRow();
    Design merged =
        sharded
            .shards()
            .fold(
                (shard, index) ->
                    apply(shard.select(IntStream.range(0, shard.rows()).toArray()), model),
                (first, more) ->
                    first.rows() == 0 || more.rows() == 0 || first.rows() + more.rows() > mostRows
                        ? first.with(new Block[0])
                        : apply(first.then(more), model));
    return Optional.of(merged).filter(design -> design.rows() > 0);
  }

  private boolean hasRepeats(int[] sample) {
    return distinct(firstTwins(sample)).length <= 0.99 * sample.length;
  }

  private static int[] distinct(int[] twins) {
    return IntStream.range(0, twins.length).filter(i -> twins[i] == i).toArray();
  }

  /** For each of the rows, the position among them of the first that is identical to it. */
  private int[] firstTwins(int[] rows) {
    int[] slots = new int[(int) Math.min(Integer.MAX_VALUE - 8, rows.length * 3L / 2 + 1)];
    Arrays.fill(slots, -1);
    int[] twins = new int[rows.length];
    int width =
        design.denseCoefficients.length
            + 2 * design.blocks[0].codes.length
            + design.blocks[0].additions.length
            + 3;
    double[] key = new double[width];
    double[] other = new double[width];
    for (int i = 0; i < rows.length; i++) {
      int slot = slot(key(rows[i], key), slots.length);
      while (slots[slot] >= 0 && !Arrays.equals(key, key(rows[slots[slot]], other))) {
        slot = (slot + 1) % slots.length;
      }
      slots[slot] = slots[slot] < 0 ? i : slots[slot];
      twins[i] = slots[slot];
    }
    return twins;
  }

  private double[] key(int row, double[] key) {
    Block block = design.blocks[row / Kernel.ROWS];
    int i = row % Kernel.ROWS;
    int at = 0;
    key[at++] = mergesResponses ? 0 : block.response[i];
    key[at++] = block.offset(i);
    key[at++] = block.trials()[i];
    for (double[] addition : block.additions) {
      key[at++] = addition[i];
    }
    for (int j = i; j < block.x.length; j += Kernel.ROWS) {
      key[at++] = block.x[j];
    }
    for (int part = 0; part < block.codes.length; part++) {
      key[at++] = block.codes[part][i];
      key[at++] = block.multipliers(part)[i];
    }
    return key;
  }

  private static int slot(double[] key, int slots) {
    long hash = 0;
    for (double value : key) {
      hash = (hash + Double.doubleToRawLongBits(value)) * 0x9e3779b97f4a7c15L;
      hash ^= hash >>> 32;
    }
    return (int) ((((hash * 0x9e3779b97f4a7c15L) >>> 32) * slots) >>> 32);
  }

  private Design merge(int[] twins, int[] kept) {
    double[] weights = new double[kept.length];
    double[] responses = new double[kept.length];
    int groups = 0;
    for (int row = 0; row < twins.length; row++) {
      // Each row's twin comes no later than it, and so has its group number by now.
      twins[row] = twins[row] == row ? groups++ : twins[twins[row]];
      Block block = design.blocks[row / Kernel.ROWS];
      double weight = block.weights()[row % Kernel.ROWS];
      weights[twins[row]] += weight;
      responses[twins[row]] += weight * block.response[row % Kernel.ROWS];
    }
    Rearrangement.gather(design, kept);
    Block[] blocks = new Block[(groups - 1) / Kernel.ROWS + 1];
    for (int b = 0; b < blocks.length; b++) {
      int start = b * Kernel.ROWS;
      blocks[b] =
          new Block(
              design.blocks[b],
              Math.min(Kernel.ROWS, groups - start),
              Arrays.copyOfRange(weights, start, start + Kernel.ROWS));
      for (int i = 0; mergesResponses && i < blocks[b].rows; i++) {
        blocks[b].response[i] =
            weights[start + i] > 0 ? responses[start + i] / weights[start + i] : 0;
      }
    }
    return design.with(blocks);
  }
}
