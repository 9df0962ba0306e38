package io.puck.regression;

import io.puck.math.Cancellation;
import io.puck.math.Kernel;
import io.puck.math.RandomStream;
import io.puck.regression.design.Block;
import io.puck.regression.design.Design;
import java.util.Arrays;

/** Draws a shard's expanded rows, each in proportion to its bound c_i. */
final class RowLottery {
  private final Design shard;

  /** For each row, its c_i; 0 for one that is taken exactly. */
  private final double[] bounds;

  /** The sum of those before each block, and then of them all. */
  private final double[] starts;

  /** Sees each block, with its rows' bounds, while it is the latest that was expanded. */
  interface Observer {
    void see(int block, double[] bounds);
  }

  RowLottery(Design shard, BlockExpansion expansion, double exactAbove, Observer observer) {
    this.shard = shard;
    this.bounds = new double[shard.blocks.length * Kernel.ROWS];
    this.starts = new double[shard.blocks.length + 1];
    BlockExpansion.Bounds each = expansion.new Bounds();
    double[] own = new double[Kernel.ROWS];
    for (int b = 0; b < shard.blocks.length; b++) {
      Cancellation.check();
      each.fill(shard.blocks[b], own);
      observer.see(b, own);
      double sum = 0;
      for (int i = 0; i < Kernel.ROWS; i++) {
        bounds[b * Kernel.ROWS + i] = own[i] <= exactAbove ? own[i] : 0;
        sum += bounds[b * Kernel.ROWS + i];
      }
      starts[b + 1] = starts[b] + sum;
    }
  }

  double total() {
    return starts[starts.length - 1];
  }

  /**
   * The ticket at a place in the endless run of pages, from 0 up to the sum of all shards' totals.
   */
  static double ticket(long page, int row, double rate) {
    return rate * RandomStream.uniformAt(page * Kernel.ROWS + row);
  }

  /**
   * Of the stretches that have these starts and are not empty, the last that starts no later than
   * the ticket.
   */
  static int stretchOf(double ticket, double[] starts) {
    double within = Math.min(ticket, Math.nextDown(starts[starts.length - 1]));
    int low = 0;
    for (int high = starts.length - 1; high - low > 1; ) {
      int middle = (low + high) >>> 1;
      if (starts[middle] <= within) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The row that has a ticket, from 0 up to the total. */
  private int winner(double ticket) {
    int block = stretchOf(ticket, starts);
    double left = ticket - starts[block];
    int winner = -1;
    for (int row = block * Kernel.ROWS; row < (block + 1) * Kernel.ROWS && left >= 0; row++) {
      winner = bounds[row] > 0 ? row : winner;
      left -= bounds[row];
    }
    return winner;
  }

  /** Copies a ticket's row into a page, with its weight over its bound. */
  void draw(double ticket, Block page, int place) {
    int row = winner(ticket);
    page.set(
        place, shard.blocks[row / Kernel.ROWS], row % Kernel.ROWS, shard.weight(row) / bounds[row]);
  }

  /** The same for several, with the weights times a factor. */
  Design draw(double[] tickets, double factor) {
    int[] rows = Arrays.stream(tickets).mapToInt(this::winner).toArray();
    return shard.select(
        rows,
        Arrays.stream(rows).mapToDouble(row -> factor * shard.weight(row) / bounds[row]).toArray());
  }
}
