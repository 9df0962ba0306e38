package io.puck.stan.runtime;

import java.io.Serializable;
import java.util.Arrays;
import java.util.StringJoiner;

/**
 * A Stan value of any type, flat: arrays by rows, and a matrix by columns. Ints are held as
 * doubles. The buffers may be longer than {@link #size}.
 */
public final class Tensor implements Serializable {
  private static final long serialVersionUID = 1;

  public static final int SCALAR = 0;
  public static final int VECTOR = 1;
  public static final int ROW = 2;
  public static final int MATRIX = 3;

  private static final long MOST_ELEMENTS = Integer.MAX_VALUE - 16;

  public double[] values = {};

  /** If it is active, each element's slot on the tape; 0 for a constant. */
  public int[] ids = {};

  public boolean active;
  public int size;

  /** What its arrays hold. */
  public int kind;

  /** Of each vector or matrix that it holds; for scalars, those of one long column. */
  public int rows;

  public int cols;
  public int rank;
  public int[] dims = new int[2];
  int[] strides = new int[2];

  /** Whether it will never change, so that the tape need not copy it. */
  boolean frozen;

  /** Its position in the pool, if it is there. */
  int position = -1;

  // The first two dimensions again, where the JIT can keep them in registers.
  private int first;
  private int second;
  private int firstStride;
  private int secondStride;

  /** Adds a dimension to the shape that is being built. */
  public Tensor dim(int length) {
    if (length < 0) {
      throw StanError.fatal(
          length == Integer.MIN_VALUE
              ? "a size has no value yet."
              : "a size is " + length + ", but cannot be negative.");
    }
    if (rank == dims.length) {
      dims = Arrays.copyOf(dims, 2 * rank);
      strides = new int[2 * rank];
    }
    dims[rank++] = length;
    return this;
  }

  /** Adds another's dimensions from {@code from} on. */
  public Tensor dims(Tensor other, int from) {
    for (int d = from; d < other.rank; d++) {
      dim(other.dims[d]);
    }
    return this;
  }

  /** Ends the shape, and makes no room for values. */
  public Tensor measure(int kind) {
    this.kind = kind;
    long count = 1;
    for (int k = rank - 1; k >= 0; k--) {
      int d = kind == MATRIX && k >= rank - 2 ? 2 * rank - 3 - k : k;
      strides[d] = (int) count;
      count *= dims[d];
      if (count > MOST_ELEMENTS) {
        throw StanError.fatal("a value of size " + shape() + " has too many elements.");
      }
    }
    size = (int) count;
    rows = kind == SCALAR ? size : kind == ROW ? 1 : dims[rank - (kind == MATRIX ? 2 : 1)];
    cols = kind == SCALAR || kind == VECTOR ? 1 : dims[rank - 1];
    first = dims[0];
    second = dims[1];
    firstStride = strides[0];
    secondStride = strides[1];
    return this;
  }

  /** Ends the shape. The values are whatever the buffers held. */
  public Tensor allocate(int kind, boolean active) {
    measure(kind);
    this.active = active;
    if (values.length < size) {
      values = new double[grown(values.length)];
    }
    if (active && ids.length < size) {
      ids = new int[grown(ids.length)];
    }
    return this;
  }

  private int grown(int capacity) {
    long length = Math.max(size, Math.min(MOST_ELEMENTS, capacity + capacity / 2L));
    if (Double.BYTES * length > Runtime.getRuntime().maxMemory() / 2) {
      throw StanError.fatal("a value of size " + shape() + " needs more than half of the heap.");
    }
    return (int) length;
  }

  public int at(int i) {
    if (Integer.compareUnsigned(i - 1, first) >= 0) {
      throw StanError.index(i, first);
    }
    return i - 1;
  }

  public int at(int i, int j) {
    if (j < 1 || j > second) {
      throw StanError.index(j, second);
    }
    return at(i) * firstStride + (j - 1) * secondStride;
  }

  /** What an index in one dimension adds to an element's offset. */
  public int along(int dimension, int i) {
    if (i < 1 || i > dims[dimension]) {
      throw StanError.index(i, dims[dimension]);
    }
    return (i - 1) * strides[dimension];
  }

  public int id(int offset) {
    return active ? ids[offset] : 0;
  }

  public void set(int offset, double value, int id) {
    values[offset] = value;
    if (active) {
      ids[offset] = id;
    }
  }

  /** Makes every element this constant. */
  public Tensor fill(double value) {
    Arrays.fill(values, 0, size, value);
    if (active) {
      Arrays.fill(ids, 0, size, 0);
    }
    return this;
  }

  /** Copies a stretch of another's elements. */
  public Tensor put(int to, Tensor source, int from, int count) {
    System.arraycopy(source.values, from, values, to, count);
    if (active && source.active) {
      System.arraycopy(source.ids, from, ids, to, count);
    } else if (active) {
      Arrays.fill(ids, to, to + count, 0);
    }
    return this;
  }

  public Tensor assign(Tensor source) {
    requireShape("assignment", source);
    return put(0, source, 0, size);
  }

  public void requireShape(String what, Tensor other) {
    for (int d = 0; d < rank; d++) {
      if (dims[d] != other.dims[d]) {
        throw StanError.mismatch(what, this, other);
      }
    }
  }

  public void requireSize(String what, Tensor other) {
    if (size != other.size) {
      throw StanError.mismatch(what, this, other);
    }
  }

  /** Makes it a constant for good, outside any pool. */
  public Tensor freeze() {
    values = values.length == size ? values : Arrays.copyOf(values, size);
    ids = new int[0];
    active = false;
    frozen = true;
    position = -1;
    return this;
  }

  public int[] sizes() {
    return Arrays.copyOf(dims, rank);
  }

  public String shape() {
    return Arrays.toString(sizes());
  }

  /** The indices of the element at an offset, as Stan writes them after a name. */
  public String label(int offset) {
    StringJoiner label = new StringJoiner(",", "[", "]").setEmptyValue("");
    for (int d = 0; d < rank; d++) {
      label.add(Integer.toString(offset / strides[d] % dims[d] + 1));
    }
    return label.toString();
  }

  /** The offsets in Stan's order of output, where the first index moves fastest. */
  public int[] outputOrder() {
    int[] order = new int[size];
    for (int i = 0; i < size; i++) {
      int rest = i;
      for (int d = 0; d < rank; rest /= dims[d++]) {
        order[i] += rest % dims[d] * strides[d];
      }
    }
    return order;
  }
}
