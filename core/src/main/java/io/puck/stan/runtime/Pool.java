package io.puck.stan.runtime;

import java.util.Arrays;

/**
 * A stack of tensors whose buffers are used again and again. Setting {@link #top} back releases all
 * that were taken since.
 */
public class Pool {
  public int top;
  private Tensor[] tensors = {};

  /** A tensor with no dimensions yet. */
  public final Tensor take() {
    if (top == tensors.length) {
      grow();
    }
    Tensor tensor = tensors[top++];
    tensor.rank = 0;
    return tensor;
  }

  private void grow() {
    tensors = Arrays.copyOf(tensors, 2 * top + 16);
    for (int i = top; i < tensors.length; i++) {
      place(new Tensor(), i);
    }
  }

  final Tensor at(int position) {
    return tensors[position];
  }

  private void place(Tensor tensor, int position) {
    tensors[position] = tensor;
    tensor.position = position;
  }

  public final Tensor like(Tensor shape, int kind, boolean active) {
    return take().dims(shape, 0).allocate(kind, active);
  }

  public final Tensor copy(Tensor x, boolean active) {
    return like(x, x.kind, active).put(0, x, 0, x.size);
  }

  public final Tensor vector(int size, boolean active) {
    return take().dim(size).allocate(Tensor.VECTOR, active);
  }

  public final Tensor matrix(int rows, int cols, boolean active) {
    return take().dim(rows).dim(cols).allocate(Tensor.MATRIX, active);
  }

  /** A scalar, vector, row vector or matrix, with whichever of the two sizes it has. */
  public final Tensor of(int kind, int rows, int cols, boolean active) {
    Tensor tensor = take();
    if (kind == Tensor.VECTOR || kind == Tensor.MATRIX) {
      tensor.dim(rows);
    }
    if (kind == Tensor.ROW || kind == Tensor.MATRIX) {
      tensor.dim(cols);
    }
    return tensor.allocate(kind, active);
  }

  public final Tensor scalar(double value, int id, boolean active) {
    Tensor tensor = take().allocate(Tensor.SCALAR, active);
    tensor.set(0, value, id);
    return tensor;
  }

  /** Releases everything taken since {@code mark}, except for a function's result. */
  public final Tensor releaseExcept(int mark, Tensor result, boolean active) {
    Tensor kept =
        result.position >= mark && result.active == active ? result : copy(result, active);
    int position = kept.position;
    place(tensors[mark], position);
    place(kept, mark);
    top = mark + 1;
    return kept;
  }
}
