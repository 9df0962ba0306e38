package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.table.Shards;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.List;

/**
 * A design that stays where Spark has cached it, in shards of whole blocks. They are cut by row
 * number, so that no sum depends on the cluster or on how the files were split.
 *
 * @param shifts what has been taken from each column already: about its mean, if it is numeric
 * @param sample rows from all through it, as they were before that
 */
public record ShardedDesign(
    Shards<Design> shards, int rows, int blocksEach, double[] shifts, List<Rows> sample) {
  private static final long SHARD_BYTES = 32 << 20;
  private static final int FEWEST_SHARDS = 8;

  public static ShardedDesign of(DesignPlan plan, Table table) {
    int rows = table.rows();
    int blocks = (rows - 1) / Kernel.ROWS + 1;
    int blocksEach =
        (int)
            Math.max(
                1,
                Math.min(
                    (blocks - 1) / FEWEST_SHARDS + 1,
                    SHARD_BYTES / Kernel.ROWS / plan.bytesPerRow()));
    List<Rows> sample =
        table.select(plan::slice, DesignPlan.sampled(rows)).stream().map(plan::rowsOf).toList();
    double[] shifts =
        plan.formula().intercept() ? means(plan, sample) : new double[plan.names().size()];
    int rowsEach = blocksEach * Kernel.ROWS;
    Shards<Design> shards =
        table.shard(
            plan::slice,
            rowsEach,
            (index, pieces) -> {
              Design design = plan.blank(Math.min(rowsEach, rows - index * rowsEach));
              pieces.forEachRemaining(
                  piece -> plan.rowsOf(piece.slice).pack(piece.start, design.blocks));
              Centring.subtract(design, shifts);
              return design;
            });
    return new ShardedDesign(shards, rows, blocksEach, shifts, sample);
  }

  private static double[] means(DesignPlan plan, List<Rows> sample) {
    Design design = plan.blank(sample.stream().mapToInt(Rows::count).sum());
    int start = 0;
    for (Rows rows : sample) {
      rows.pack(start, design.blocks);
      start += rows.count();
    }
    return Centring.centre(design, true);
  }

  /** As {@link Design#everyNthBlock}, brought to this JVM. */
  public Design everyNthBlock(int stride) {
    int each = blocksEach;
    List<Design> parts =
        shards.extract((shard, index) -> shard.everyNthBlock(stride, index * each));
    return parts
        .get(0)
        .with(parts.stream().flatMap(part -> Arrays.stream(part.blocks)).toArray(Block[]::new));
  }
}
