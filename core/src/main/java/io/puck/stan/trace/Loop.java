package io.puck.stan.trace;

import io.puck.math.Kernel;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Batches of one size that run together, a block of rows at a time. Where nothing else reads their
 * values, each block's reverse sweep follows its forward one at once, and nothing is kept.
 */
final class Loop implements Pass {
  private static final long serialVersionUID = 1;

  private final int rows;
  private final Column[] columns;

  /** For each column, its rows' weights in the log density; null if it has none. */
  private final @Nullable Factors[] weights;

  /** For each column, the address of its first row; -1 if it is not stored. */
  private final int[] addresses;

  Loop(int rows, Column[] columns, @Nullable Factors[] weights, int[] addresses) {
    this.rows = rows;
    this.columns = columns;
    this.weights = weights;
    this.addresses = addresses;
  }

  @Override
  public double work() {
    return Arrays.stream(columns).mapToDouble(column -> 40 + rows * column.work()).sum();
  }

  @Override
  public long bytes() {
    return Arrays.stream(columns).mapToLong(Column::bytes).sum()
        + Arrays.stream(weights).filter(Objects::nonNull).mapToLong(Factors::bytes).sum();
  }

  @Override
  public Run start(double[] values, double[] adjoints, Externals externals) {
    return new Running(new Block(values, adjoints, externals, rows, columns.length));
  }

  private final class Running implements Run {
    private final Block block;
    private final Column.Run[] runs;
    private final boolean keeps = Arrays.stream(addresses).anyMatch(address -> address >= 0);
    private final int blocks = (rows + Kernel.ROWS - 1) / Kernel.ROWS;

    /** By block and column. */
    private final double[][][] values;

    private final double[][][] spares;
    private final double[] lanes = new double[Kernel.LANES];

    Running(Block block) {
      this.block = block;
      this.runs = new Column.Run[columns.length];
      Arrays.setAll(runs, c -> columns[c].start(block, c));
      this.values = new double[keeps ? blocks : 1][columns.length][];
      this.spares = new double[values.length][columns.length][];
      for (int b = 0; b < values.length; b++) {
        for (int c = 0; c < columns.length; c++) {
          values[b][c] = b > 0 && columns[c].isUniform() ? values[0][c] : block.newColumn();
          spares[b][c] = columns[c].hasSpare() ? block.newColumn() : values[b][c];
        }
      }
    }

    @Override
    public double forward() {
      Arrays.fill(lanes, 0);
      block.failed = false;
      for (int b = 0; b < blocks && !block.failed; b++) {
        enter(b);
        for (int c = 0; c < runs.length; c++) {
          runs[c].forward();
          Factors weight = weights[c];
          if (weight != null) {
            block.kernel.addColumnProducts(
                block.values[c], 0, 0, 1, weight.of(b), 0, block.length, lanes);
          }
          if (addresses[c] >= 0) {
            System.arraycopy(
                block.values[c], 0, block.memory, addresses[c] + block.from, block.length);
          }
        }
        if (!keeps) {
          sweepBack();
        }
      }
      return block.failed ? Double.NaN : Kernel.total(lanes, 0);
    }

    @Override
    public void reverse() {
      for (int b = 0; keeps && b < blocks; b++) {
        enter(b);
        sweepBack();
      }
    }

    private void enter(int b) {
      block.enter(b, values[keeps ? b : 0], spares[keeps ? b : 0]);
    }

    private void sweepBack() {
      for (int c = 0; c < runs.length; c++) {
        if (columns[c].sloped && (block.isFirst() || !columns[c].isUniform())) {
          seed(c, block.adjoints[c]);
        }
      }
      for (int c = runs.length - 1; c >= 0; c--) {
        if (columns[c].sloped) {
          runs[c].reverse();
        }
      }
    }

    private void seed(int c, double[] adjoint) {
      Factors weight = weights[c];
      if (addresses[c] < 0) {
        System.arraycopy(
            weight == null ? Block.ZEROS : weight.of(block.number), 0, adjoint, 0, block.length);
        return;
      }
      System.arraycopy(block.memoryAdjoints, addresses[c] + block.from, adjoint, 0, block.length);
      if (weight != null) {
        Rows.addScaled(adjoint, 1, weight.of(block.number), block.length);
      }
    }
  }
}
