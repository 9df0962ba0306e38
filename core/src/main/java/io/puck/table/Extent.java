package io.puck.table;

import java.io.Serializable;

/**
 * Where a column's values lie, among the complete rows. The mean is NaN unless they are numbers.
 *
 * @param example one of its words; empty if it keeps none
 */
public record Extent(double least, double most, double mean, long rows, String example)
    implements Serializable {
  static Extent of(Chunk chunk, int column, int[] completeRows) {
    double[] values = chunk.numbers[column];
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double sum = 0;
    for (int row : completeRows) {
      double value = values[row];
      sum += value;
      if (value < least) {
        least = value;
      }
      if (value > most) {
        most = value;
      }
    }
    int code = completeRows.length == 0 ? -1 : chunk.code(column, completeRows[0]);
    return new Extent(
        least,
        most,
        sum / completeRows.length,
        completeRows.length,
        code < 0 ? "" : chunk.words[column][code]);
  }

  Extent plus(Extent other) {
    if (rows == 0 || other.rows == 0) {
      return rows == 0 ? other : this;
    }
    long all = rows + other.rows;
    return new Extent(
        Math.min(least, other.least),
        Math.max(most, other.most),
        mean + (other.mean - mean) * other.rows / all,
        all,
        example);
  }
}
