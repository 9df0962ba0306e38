package io.puck.regression.design;

import io.puck.math.Kernel;
import io.puck.table.Piece;
import io.puck.table.Sharding;
import io.puck.table.Shards;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.TreeMap;

/**
 * A design that stays where Spark has cached it, in shards of whole blocks. They are cut by row
 * number, so that no sum depends on the cluster or on how the files were split.
 *
 * @param shifts what has been taken from each column already: its mean in the first rows, if it is
 *     numeric
 * @param thinned as {@link Design#everyNthBlock} gives it
 */
public record ShardedDesign(
    Shards<Design> shards, double[] shifts, Moments moments, Design thinned) {
  /** Spark looks at what a cache takes only after every 16 values. */
  private static final long SHARD_BYTES = 4 << 20;

  /** Each shard has its own gradient, which should be small beside it. */
  private static final long BYTES_FOR_EACH_EFFECT = 128;

  private static final int FEWEST_SHARDS = 8;
  private static final int FIRST_ROWS = 2048;

  /** Builds and measures the shards in one pass. */
  public static ShardedDesign of(DesignPlan plan, Table table, Counted counted) {
    int rows = table.rows();
    long bytes =
        Math.max(SHARD_BYTES, Math.min(8 * SHARD_BYTES, BYTES_FOR_EACH_EFFECT * plan.effects()));
    int blocksEach =
        (int)
            Math.max(
                1,
                Math.min(
                    (rows - 1) / Kernel.ROWS / FEWEST_SHARDS + 1,
                    bytes / Kernel.ROWS / plan.bytesPerRow()));
    double[] shifts = Centring.centre(firstRows(plan, table), plan.centred());
    Shards<Design> shards =
        table.shard(plan::slice, blocksEach * Kernel.ROWS, new Packing(plan, shifts));
    try {
      Findings found =
          shards.fold(
              (shard, index) ->
                  new Findings(
                      Moments.of(shard, plan, counted, index * blocksEach * Kernel.ROWS, rows),
                      shard.everyNthBlock(shard.stride(rows), index * blocksEach)),
              (first, more) ->
                  new Findings(
                      first.moments.then(more.moments), first.thinned.thenBlocks(more.thinned)));
      if (found.moments.rows() != rows) {
        table.check(plan::slice);
        throw new IllegalStateException("The shards lack rows, though none is at fault");
      }
      return new ShardedDesign(shards, shifts, found.moments, found.thinned);
    } catch (Exception e) {
      shards.close();
      throw e;
    }
  }

  private record Findings(Moments moments, Design thinned) implements Serializable {}

  private record Packing(DesignPlan plan, double[] shifts) implements Sharding.Assembly<Design> {
    @Override
    public Design blank(int rows) {
      return plan.blank(rows);
    }

    @Override
    public void add(Design shard, Piece piece) {
      plan.rowsOf(piece.slice).pack(piece.start, shard.blocks);
    }

    @Override
    public Design finish(Design shard, boolean whole) {
      Centring.subtract(shard, shifts);
      return whole ? shard : shard.with(new Block[0]);
    }
  }

  private static Design firstRows(DesignPlan plan, Table table) {
    Design design = plan.blank(Math.min(FIRST_ROWS, table.rows()));
    table.gather(
        design.rows(),
        plan::slice,
        plan.bytesPerRow(),
        (slice, start) ->
            plan.rowsOf(slice.range(0, Math.min(slice.rows(), design.rows() - start)))
                .pack(start, design.blocks));
    return design;
  }

  public int rows() {
    return moments.rows();
  }

  /** All of it, in this JVM. */
  public Design gather() {
    TreeMap<Integer, Design> parts = new TreeMap<>();
    shards.gather((shard, index) -> parts.put(index, shard));
    return thinned.with(
        parts.values().stream().flatMap(part -> Arrays.stream(part.blocks)).toArray(Block[]::new));
  }
}
