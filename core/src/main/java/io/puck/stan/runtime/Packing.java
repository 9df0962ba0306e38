package io.puck.stan.runtime;

/**
 * The leaves of a tuple or a complex value in one array: for each, its rank, its dimensions and its
 * elements.
 */
public final class Packing {
  private Packing() {}

  public static Tensor pack(Machine m, Tensor x) {
    Tensor packed = m.take().dim(1 + x.rank + x.size).allocate(Tensor.SCALAR, x.active);
    packed.set(0, x.rank, 0);
    for (int d = 0; d < x.rank; d++) {
      packed.set(1 + d, x.dims[d], 0);
    }
    return packed.put(1 + x.rank, x, 0, x.size);
  }

  /** Leaves count from 0. */
  public static Tensor unpack(Machine m, Tensor packed, int leaf, int kind, boolean active) {
    int at = 0;
    for (int k = 0; k < leaf; k++) {
      int size = 1;
      for (int rank = (int) packed.values[at++]; rank > 0; rank--) {
        size *= (int) packed.values[at++];
      }
      at += size;
    }
    Tensor x = m.take();
    for (int rank = (int) packed.values[at++]; rank > 0; rank--) {
      x.dim((int) packed.values[at++]);
    }
    return x.allocate(kind, active).put(0, packed, at, x.size);
  }
}
