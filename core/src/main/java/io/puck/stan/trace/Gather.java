package io.puck.stan.trace;

import io.puck.math.Kernel;
import io.puck.math.Vectors;
import java.util.Arrays;

/** A column that is read from memory. */
final class Gather extends Column {
  private static final long serialVersionUID = 1;

  private final int first;

  /** 0 or 1 if the addresses go up by that much, and then they are not kept. */
  private final int stride;

  private final int[] addresses;

  Gather(int[] addresses, boolean sloped) {
    super(sloped);
    this.first = addresses[0];
    this.stride = stride(addresses);
    this.addresses = stride < 0 ? addresses : new int[0];
  }

  /** 0 if the addresses are all one, 1 if they are consecutive, and otherwise -1. */
  static int stride(int[] addresses) {
    int stride = addresses[1] - addresses[0];
    for (int i = 0; i < addresses.length; i++) {
      if (stride >> 1 != 0 || addresses[i] != addresses[0] + i * stride) {
        return -1;
      }
    }
    return stride;
  }

  @Override
  boolean isUniform() {
    return stride == 0;
  }

  @Override
  double work() {
    return stride < 0 ? 2 : 0.3 * stride;
  }

  @Override
  long bytes() {
    return (long) Integer.BYTES * addresses.length;
  }

  @Override
  Run start(Block block, int position) {
    double[] adjoint = block.adjoints[position];
    double[] lanes = new double[Kernel.LANES];
    return new Run() {
      @Override
      public void forward() {
        double[] value = block.values[position];
        if (stride < 0) {
          Rows.gather(value, block.memory, addresses, block.from, block.length);
        } else if (stride == 1) {
          System.arraycopy(block.memory, first + block.from, value, 0, block.length);
        } else if (block.isFirst()) {
          Arrays.fill(value, block.memory[first]);
        }
      }

      @Override
      public void reverse() {
        double[] sums = block.memoryAdjoints;
        if (stride < 0) {
          Rows.scatter(sums, addresses, block.from, Block.ONES, adjoint, block.length);
        } else if (stride == 1) {
          block.kernel.addColumns(
              adjoint, 0, 0, Block.ONES, 0, 1, sums, first + block.from, block.length);
        } else if (block.isLast()) {
          int used = block.isFirst() ? block.length : Kernel.ROWS;
          sums[first] += Vectors.dot(adjoint, 0, Block.ONES, 0, used, lanes);
        }
      }
    };
  }
}
