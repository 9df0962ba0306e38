package io.puck.stan.runtime;

import io.puck.math.Elementary;
import io.puck.stan.syntax.TypeName;
import java.util.stream.IntStream;

/** Undoes {@link Transforms}, for initial values. */
final class Inverses {
  private final double[] position;
  private final Tensor x;
  private int next;

  private Inverses(Machine m, Tensor x) {
    this.position = m.position;
    this.x = x;
    this.next = m.used;
  }

  /** Sets the next coordinates to those of the valid vector or matrix at an offset. */
  static void free(Machine m, TypeName typeName, Tensor values, int at) {
    Tensor x = m.of(values.kind, values.rows, values.cols, false);
    x.put(0, values, at, x.size);
    if (typeName == TypeName.CORR_MATRIX || typeName == TypeName.COV_MATRIX) {
      m.algebra.cholesky(x);
    }
    new Inverses(m, x).free(typeName);
  }

  private void free(TypeName typeName) {
    switch (typeName) {
      case SIMPLEX, COLUMN_STOCHASTIC_MATRIX ->
          IntStream.range(0, x.cols).forEach(j -> simplex(j * x.rows, x.rows, 1));
      case ROW_STOCHASTIC_MATRIX ->
          IntStream.range(0, x.rows).forEach(i -> simplex(i, x.cols, x.rows));
      case ORDERED, POSITIVE_ORDERED -> {
        position[next++] = typeName == TypeName.ORDERED ? x.values[0] : Math.log(x.values[0]);
        for (int i = 1; i < x.size; i++) {
          position[next++] = Math.log(x.values[i] - x.values[i - 1]);
        }
      }
      case SUM_TO_ZERO_VECTOR, SUM_TO_ZERO_MATRIX -> sumToZero();
      case CHOLESKY_FACTOR_CORR, CORR_MATRIX -> correlations(typeName == TypeName.CORR_MATRIX);
      case CHOLESKY_FACTOR_COV, COV_MATRIX -> {
        for (int i = 0; i < x.rows; i++) {
          for (int j = 0; j <= Math.min(i, x.cols - 1); j++) {
            position[next++] =
                i == j ? Math.log(x.values[i + j * x.rows]) : x.values[i + j * x.rows];
          }
        }
      }
      case UNIT_VECTOR, INT, REAL, VECTOR, ROW_VECTOR, MATRIX ->
          System.arraycopy(x.values, 0, position, next, x.size);
    }
  }

  private void simplex(int at, int size, int stride) {
    double rest = 0;
    for (int k = size - 2; k >= 0; k--) {
      rest += x.values[at + (k + 1) * stride];
      position[next + k] = Math.log(x.values[at + k * stride] / rest * (size - 1 - k));
    }
    next += size - 1;
  }

  private void sumToZero() {
    for (int i = 0; x.kind == Tensor.MATRIX && i < x.rows; i++) {
      helmert(i, x.cols, x.rows);
    }
    for (int j = 0; j < (x.kind == Tensor.MATRIX ? x.cols - 1 : 1); j++) {
      helmert(j * x.rows, x.rows, 1);
      System.arraycopy(x.values, j * x.rows, position, next, x.rows - 1);
      next += x.rows - 1;
    }
  }

  private void helmert(int at, int size, int stride) {
    double sum = x.values[at];
    for (int n = 1; n < size; n++) {
      double value = x.values[at + n * stride];
      x.values[at + (n - 1) * stride] = (sum - n * value) / Math.sqrt(n * (n + 1.0));
      sum += value;
    }
  }

  private void correlations(boolean byColumns) {
    int n = x.rows;
    for (int outer = 0; outer < n; outer++) {
      for (int inner = byColumns ? outer + 1 : 0; inner < (byColumns ? n : outer); inner++) {
        int i = byColumns ? inner : outer;
        int j = byColumns ? outer : inner;
        double later =
            IntStream.rangeClosed(j + 1, i)
                .mapToDouble(k -> Math.pow(x.values[i + k * n], 2))
                .sum();
        position[next++] = Elementary.asinh(x.values[i + j * n] / Math.sqrt(later));
      }
    }
  }
}
