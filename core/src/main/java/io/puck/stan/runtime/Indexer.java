package io.puck.stan.runtime;

/** Reads or writes a part of a value. One call for each index describes the part. */
public final class Indexer {
  private static final int MOST = 32;
  private static final double[] NO_LIST = {};

  private final Pool pool;
  private final int[] counts = new int[MOST];
  private final int[] strides = new int[MOST];

  /** For each dimension that is kept, its indices; or none if they run on from the offset. */
  private final double[][] lists = new double[MOST][];

  private Tensor whole = new Tensor();
  private int dimension;
  private int kept;
  private int offset;

  Indexer(Pool pool) {
    this.pool = pool;
  }

  public Indexer into(Tensor x) {
    whole = x;
    dimension = 0;
    kept = 0;
    offset = 0;
    return this;
  }

  public Indexer one(int i) {
    offset += whole.along(dimension++, i);
    return this;
  }

  public Indexer range(int from, int to) {
    if (to < from) {
      return keep(0, NO_LIST);
    }
    offset += whole.along(dimension, from);
    whole.along(dimension, to);
    return keep(to - from + 1, NO_LIST);
  }

  public Indexer from(int from) {
    return range(from, whole.dims[dimension]);
  }

  public Indexer many(Tensor indices) {
    for (int i = 0; i < indices.size; i++) {
      whole.along(dimension, (int) indices.values[i]);
    }
    return keep(indices.size, indices == whole ? pool.copy(indices, false).values : indices.values);
  }

  private Indexer keep(int count, double[] list) {
    counts[kept] = count;
    lists[kept] = list;
    strides[kept++] = whole.strides[dimension++];
    return this;
  }

  public Tensor select(int kind) {
    Tensor part = shape().allocate(kind, whole.active);
    walk(part, 0, offset, 0, false);
    return part;
  }

  public void assign(Tensor value) {
    shape().requireShape("assignment", value);
    walk(value == whole ? pool.copy(value, value.active) : value, 0, offset, 0, true);
  }

  private Tensor shape() {
    while (dimension < whole.rank) {
      keep(whole.dims[dimension], NO_LIST);
    }
    Tensor shape = pool.take();
    for (int d = 0; d < kept; d++) {
      shape.dim(counts[d]);
    }
    return shape;
  }

  private void walk(Tensor part, int depth, int inWhole, int inPart, boolean writes) {
    // The columns of a matrix go outside its rows.
    int d = part.kind == Tensor.MATRIX && depth >= kept - 2 ? 2 * kept - 3 - depth : depth;
    double[] list = lists[d];
    int stride = strides[d];
    int count = counts[d];
    boolean last = depth == kept - 1;
    if (last && list == NO_LIST && stride == 1 && count > 8) {
      if (writes) {
        whole.put(inWhole, part, inPart, count);
      } else {
        part.put(inPart, whole, inWhole, count);
      }
      return;
    }
    for (int i = 0; i < count; i++) {
      int at = inWhole + stride * (list == NO_LIST ? i : (int) list[i] - 1);
      if (!last) {
        walk(part, depth + 1, at, inPart + i * part.strides[d], writes);
      } else if (writes) {
        whole.set(at, part.values[inPart + i], part.id(inPart + i));
      } else {
        part.set(inPart + i, whole.values[at], whole.id(at));
      }
    }
  }
}
