package io.puck.regression;

import io.puck.math.Dense;
import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Ball;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import io.puck.regression.likelihood.BoundedLikelihood;
import io.puck.table.Shards;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows' log likelihood about a ball's centre, from one pass.
 *
 * @param bulk the sum of the expansions
 * @param exact the rows that are not expanded
 * @param sample some of the others, weighted so that their remainders estimate the sum of all
 * @param starts the sum of the bounds before each shard, and then of them all
 */
record Expansion(
    Shards<Design> shards,
    Recipe recipe,
    Quadratic bulk,
    Design exact,
    Design sample,
    double[] starts) {
  private static final int SAMPLE_ROWS = 4096;
  private static final long MOST_EXACT_BYTES = 32 << 20;

  /** All that a task needs in order to expand rows, of which there are so many in all. */
  record Recipe(Specification specification, Ball ball, double exactAbove, int rows)
      implements Serializable {
    BlockExpansion newExpansion(Design design) {
      return new BlockExpansion(design, specification, ball);
    }

    RowLottery newLottery(Design shard) {
      return new RowLottery(shard, newExpansion(shard), exactAbove, (block, bounds) -> {});
    }
  }

  /**
   * What some shards add.
   *
   * @param exact is left empty once there are too many
   */
  private record Share(
      double[] bulk, Design exact, long mostExact, long exactRows, Design sample, double[] totals)
      implements Serializable {
    Share then(Share more) {
      Vectors.addScaled(bulk, 1, more.bulk);
      return new Share(
          bulk,
          exactRows + more.exactRows > mostExact
              ? exact.select(new int[0])
              : exact.then(more.exact),
          mostExact,
          exactRows + more.exactRows,
          sample.then(more.sample),
          Dense.flatten(new double[][] {totals, more.totals}));
    }
  }

  /** Empty if the family has no bounds, or too many rows would be exact. */
  static Optional<Expansion> of(
      Shards<Design> shards, int rows, Specification specification, Ball ball, double exactAbove) {
    if (!(specification.newLikelihood(Kernels.scalar()) instanceof BoundedLikelihood)) {
      return Optional.empty();
    }
    Recipe recipe = new Recipe(specification, ball, exactAbove, rows);
    Share all = shards.fold((shard, index) -> share(recipe, shard, index), Share::then);
    double[] starts = new double[all.totals.length + 1];
    for (int k = 0; k < all.totals.length; k++) {
      starts[k + 1] = starts[k] + all.totals[k];
    }
    return all.exactRows > all.mostExact || all.sample.rows() == 0 || !Vectors.isFinite(all.bulk)
        ? Optional.empty()
        : Optional.of(
            new Expansion(
                shards,
                recipe,
                Quadratic.unflatten(ball.centre(), all.bulk),
                all.exact,
                all.sample,
                starts));
  }

  private static Share share(Recipe recipe, Design shard, int index) {
    BlockExpansion expansion = recipe.newExpansion(shard);
    BlockExpansion.Sum bulk = expansion.new Sum();
    IntStream.Builder exact = IntStream.builder();
    double[] weights = new double[Kernel.ROWS];
    RowLottery lottery =
        new RowLottery(
            shard,
            expansion,
            recipe.exactAbove,
            (b, bounds) -> {
              Block block = shard.blocks[b];
              Vectors.copy(block.weights(), weights);
              Block.clearOutside(weights, 0, block.rows);
              for (int i = 0; i < block.rows; i++) {
                if (!(bounds[i] <= recipe.exactAbove)) {
                  exact.add(b * Kernel.ROWS + i);
                  weights[i] = 0;
                }
              }
              bulk.add(block, weights);
            });
    int[] rows = exact.build().toArray();
    long mostExact = Math.min(recipe.rows / 10, MOST_EXACT_BYTES / shard.bytesPerRow());
    int count =
        lottery.total() == 0
            ? 0
            : (int) Math.ceil((double) SAMPLE_ROWS * shard.rows() / recipe.rows);
    double each = lottery.total() / count;
    return new Share(
        bulk.quadratic().flatten(),
        shard.select(rows.length > mostExact ? new int[0] : rows),
        mostExact,
        rows.length,
        lottery.draw(
            IntStream.range(0, count)
                .mapToDouble(
                    k -> each * (k + RandomStream.uniformAt(~((long) index * SAMPLE_ROWS + k))))
                .toArray(),
            each),
        new double[] {lottery.total()});
  }

  boolean isFor(Ball ball, double exactAbove) {
    return exactAbove == recipe.exactAbove
        && Arrays.equals(ball.centre(), recipe.ball.centre())
        && Arrays.deepEquals(ball.factor(), recipe.ball.factor());
  }

  double rate() {
    return starts[starts.length - 1];
  }

  /**
   * The exact rows and the sample, with the expansions of all the others less those of the sample.
   */
  LogLikelihood estimate() {
    BlockExpansion expansion = recipe.newExpansion(sample);
    BlockExpansion.Sum sum = expansion.new Sum();
    for (Block block : sample.blocks) {
      expansion.expand(block);
      sum.add(block, block.weights());
    }
    double[] rest = bulk.flatten();
    Vectors.addScaled(rest, -1, sum.quadratic().flatten());
    return new ExpandedRows(
        recipe.specification, Quadratic.unflatten(bulk.centre(), rest), exact.then(sample));
  }

  /** Some pages, each as a block, from one pass. */
  Design fetch(long[] pages) {
    double[] tickets = new double[pages.length * Kernel.ROWS];
    Arrays.setAll(tickets, k -> RowLottery.ticket(pages[k / Kernel.ROWS], k % Kernel.ROWS, rate()));
    double[] sorted = Arrays.stream(tickets).sorted().toArray();
    int[] edges = new int[starts.length];
    Arrays.stream(sorted).forEach(ticket -> edges[RowLottery.stretchOf(ticket, starts) + 1]++);
    Arrays.parallelPrefix(edges, Integer::sum);
    Recipe shipped = recipe;
    double[] offsets = starts;
    Design drawn =
        shards.fold(
            (shard, index) ->
                edges[index] == edges[index + 1]
                    ? shard.select(new int[0])
                    : shipped
                        .newLottery(shard)
                        .draw(
                            Arrays.stream(sorted, edges[index], edges[index + 1])
                                .map(ticket -> ticket - offsets[index])
                                .toArray(),
                            1),
            Design::then);
    return drawn.select(
        Arrays.stream(tickets).mapToInt(ticket -> Arrays.binarySearch(sorted, ticket)).toArray());
  }
}
