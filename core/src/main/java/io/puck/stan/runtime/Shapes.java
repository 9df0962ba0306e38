package io.puck.stan.runtime;

import java.util.Arrays;

/** Operations that only move elements about, and so leave nothing on the tape. */
public final class Shapes {
  private Shapes() {}

  public static Tensor transpose(Machine m, Tensor a) {
    Tensor result = m.matrix(a.cols, a.rows, a.active);
    for (int j = 0; j < a.cols; j++) {
      for (int i = 0; i < a.rows; i++) {
        result.set(j + i * a.cols, a.values[i + j * a.rows], a.id(i + j * a.rows));
      }
    }
    return result;
  }

  /** The elements in their stored order, as an array or a vector of the given kind. */
  public static Tensor flatten(Machine m, Tensor x, int kind) {
    return m.take().dim(x.size).allocate(kind, x.active).put(0, x, 0, x.size);
  }

  public static Tensor reshape(Machine m, Tensor x, int rows, int cols) {
    Tensor result = m.matrix(rows, cols, x.active);
    result.requireSize("to_matrix", x);
    return result.put(0, x, 0, x.size);
  }

  /** A vector or row vector, or the rows of an array of them or of scalars, as columns. */
  public static Tensor columns(Machine m, Tensor x) {
    return reshape(m, x, x.dims[x.rank - 1], x.rank == 1 ? 1 : x.dims[0]);
  }

  /** The columns of a matrix as an array of values of the given kind. */
  public static Tensor split(Machine m, Tensor x, int kind) {
    return m.take().dim(x.cols).dim(x.rows).allocate(kind, x.active).put(0, x, 0, x.size);
  }

  public static Tensor repeat(Machine m, Tensor x, int count) {
    Tensor result = m.take().dim(count).dims(x, 0).allocate(x.kind, x.active);
    if (x.size == 1) {
      return spread(x, result);
    }
    for (int i = 0; i < count; i++) {
      result.put(i * x.size, x, 0, x.size);
    }
    return result;
  }

  public static Tensor fill(Machine m, Tensor x, int kind, int rows, int cols) {
    return spread(x, m.of(kind, rows, cols, x.active));
  }

  private static Tensor spread(Tensor scalar, Tensor result) {
    Arrays.fill(result.values, 0, result.size, scalar.values[0]);
    if (scalar.active) {
      Arrays.fill(result.ids, 0, result.size, scalar.ids[0]);
    }
    return result;
  }

  public static Tensor appendArray(Machine m, Tensor a, Tensor b) {
    for (int d = 1; d < a.rank && a.dims[0] > 0 && b.dims[0] > 0; d++) {
      if (a.dims[d] != b.dims[d]) {
        throw StanError.mismatch("append_array", a, b);
      }
    }
    return m.take()
        .dim(a.dims[0] + b.dims[0])
        .dims(a.dims[0] > 0 ? a : b, 1)
        .allocate(a.kind, a.active || b.active)
        .put(0, a, 0, a.size)
        .put(a.size, b, 0, b.size);
  }

  public static Tensor appendColumns(Machine m, Tensor a, Tensor b) {
    if (a.rows != b.rows) {
      throw StanError.mismatch("append_col", a, b);
    }
    int kind = isOnly(Tensor.ROW, a, b) ? Tensor.ROW : Tensor.MATRIX;
    return m.of(kind, a.rows, a.cols + b.cols, a.active || b.active)
        .put(0, a, 0, a.size)
        .put(a.size, b, 0, b.size);
  }

  public static Tensor appendRows(Machine m, Tensor a, Tensor b) {
    if (a.cols != b.cols) {
      throw StanError.mismatch("append_row", a, b);
    }
    int kind = isOnly(Tensor.VECTOR, a, b) ? Tensor.VECTOR : Tensor.MATRIX;
    Tensor result = m.of(kind, a.rows + b.rows, a.cols, a.active || b.active);
    for (int j = 0; j < a.cols; j++) {
      result.put(j * result.rows, a, j * a.rows, a.rows);
      result.put(j * result.rows + a.rows, b, j * b.rows, b.rows);
    }
    return result;
  }

  private static boolean isOnly(int kind, Tensor a, Tensor b) {
    return (a.kind == kind || a.rank == 0) && (b.kind == kind || b.rank == 0);
  }

  /** Sets one element of an array that is written out in braces. */
  public static void place(Tensor array, int index, Tensor element) {
    for (int d = 0; d < element.rank; d++) {
      if (array.dims[d + 1] != element.dims[d]) {
        throw StanError.fatal("the elements of an array or the rows of a matrix differ in size.");
      }
    }
    array.put(index * element.size, element, 0, element.size);
  }

  public static Tensor dims(Machine m, Tensor x) {
    Tensor result = m.take().dim(x.rank).allocate(Tensor.SCALAR, false);
    for (int d = 0; d < x.rank; d++) {
      result.values[d] = x.dims[d];
    }
    return result;
  }

  public static Tensor diagonal(Machine m, Tensor x) {
    Tensor result = m.vector(Math.min(x.rows, x.cols), x.active);
    for (int i = 0; i < result.size; i++) {
      result.set(i, x.values[i * (x.rows + 1)], x.id(i * (x.rows + 1)));
    }
    return result;
  }

  /** The vectors that a function gives for each of some jobs, end to end. */
  public static Tensor map(Machine m, int site, boolean active, Tensor jobs) {
    int first = m.top;
    int count = (int) jobs.values[0];
    int size = 0;
    for (int job = 0; job < count; job++) {
      size += m.releaseExcept(first + job, m.derivative(site, job + 1, jobs), active).size;
    }
    Tensor all = m.vector(size, active);
    for (int job = 0, at = 0; job < count; at += m.at(first + job++).size) {
      all.put(at, m.at(first + job), 0, m.at(first + job).size);
    }
    return m.releaseExcept(first, all, active);
  }
}
