package io.puck.stan.runtime;

import io.puck.stan.syntax.Type;
import io.puck.stan.syntax.TypeName;

/**
 * The transforms of the parameters, as functions of any values. Each takes arrays element by
 * element.
 */
public final class Reparameterisation {
  private Reparameterisation() {}

  /** The constrained value, of the given size, of some coordinates. */
  public static Tensor constrain(
      Machine m, TypeName typeName, Tensor free, int rows, int cols, boolean addsJacobian) {
    Tensor x =
        shaped(
            m,
            free,
            typeName.kind == Type.Kind.MATRIX ? Tensor.MATRIX : Tensor.VECTOR,
            rows,
            cols,
            true);
    if (Transforms.coordinates(typeName, x) != free.size) {
      throw StanError.fatal(
          "a "
              + typeName
              + " of size "
              + x.shape()
              + " cannot be made from "
              + free.size
              + " values.");
    }
    double[] position = m.position;
    int used = m.used;
    double target = m.target;
    // The transforms read coordinate i from the position, and take it to be in slot i + 1.
    m.mark();
    int first = m.slots(free.size);
    int mark = m.top;
    m.used = first - 1;
    m.position = m.vector(m.used + free.size, false).values;
    System.arraycopy(free.values, 0, m.position, m.used, free.size);
    for (int i = 0; free.active && i < free.size; i++) {
      m.edge(first + i, free.ids[i], 1);
    }
    try {
      for (int at = 0; at < x.size; at += x.rows * x.cols) {
        Transforms.constrain(m, typeName, x, at);
      }
    } finally {
      m.position = position;
      m.used = used;
    }
    for (int i = 0; !(addsJacobian && free.active) && i < free.size; i++) {
      m.seed(first + i, -m.adjoint(first + i));
    }
    m.target = addsJacobian ? m.target : target;
    m.release(!free.active);
    m.top = mark;
    x.active = free.active;
    return x;
  }

  /** In the same arrays as another. */
  private static Tensor shaped(
      Machine m, Tensor other, int kind, int rows, int cols, boolean active) {
    Tensor x = m.take();
    for (int d = 0; d < other.rank - (other.kind == Tensor.MATRIX ? 2 : 1); d++) {
      x.dim(other.dims[d]);
    }
    x.dim(rows);
    return (kind == Tensor.MATRIX ? x.dim(cols) : x).allocate(kind, active);
  }

  /** The vectors or matrices in any arrays, as the columns of one matrix. */
  public static Tensor stack(Machine m, Tensor x) {
    int count = 1;
    for (int d = 0; d < x.rank - (x.kind == Tensor.MATRIX ? 2 : 1); d++) {
      count *= x.dims[d];
    }
    return Shapes.reshape(m, x, x.rows * x.cols, count);
  }

  /** The inverse of {@link #stack}, with the arrays of another value. */
  public static Tensor unstack(
      Machine m, Tensor columns, Tensor other, int kind, int rows, int cols) {
    Tensor x = shaped(m, other, kind, rows, cols, columns.active);
    x.requireSize("a constraining transform", columns);
    return x.put(0, columns, 0, x.size);
  }
}
