package io.puck.spark.store;

import io.puck.math.Cancellation;
import java.io.IOException;
import java.io.Serializable;
import java.util.Arrays;

/** One chain's draws, wherever they are kept, to be read a rectangle at a time. */
@FunctionalInterface
public interface Columns extends Serializable {
  /** About 16 MB. */
  int BATCH_VALUES = 1 << 21;

  /**
   * Returns {@code width} columns of {@code height} draws each, which the caller must not change.
   */
  double[][] read(int column, int width, int row, int height);

  /** Takes one column. */
  interface Sink {
    void accept(int column, double[] values) throws IOException;
  }

  /** Hands over some rows of each column in order, holding few at once. */
  default void forEach(int width, int row, int height, Sink sink) throws IOException {
    int batch = Math.max(1, BATCH_VALUES / Math.max(1, height));
    for (int from = 0; from < width; from += batch) {
      Cancellation.check();
      double[][] values = read(from, Math.min(batch, width - from), row, height);
      for (int j = 0; j < values.length; j++) {
        sink.accept(from + j, values[j]);
      }
    }
  }

  /** Arrays that start at draw {@code firstRow}. */
  static Columns of(double[][] values, int firstRow) {
    return (column, width, row, height) ->
        Arrays.stream(values, column, column + width)
            .map(
                each ->
                    row == firstRow && height == each.length
                        ? each
                        : Arrays.copyOfRange(each, row - firstRow, row - firstRow + height))
            .toArray(double[][]::new);
  }
}
