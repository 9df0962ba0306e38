package io.puck.table;

import static java.util.Objects.requireNonNull;

import io.puck.model.density.Spelling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds a row that is the sum of the others in its file, as a spreadsheet's totals are. */
final class Totals {
  /** The figures may have been rounded after they were added up. */
  private static final double TOLERANCE = 1e-3;

  /** Among fewer values, one equals the sum of the rest by chance too often. */
  private static final int FEWEST_TERMS = 6;

  private Totals() {}

  /**
   * The numbers of one chunk's column.
   *
   * @param terms how many are not zero
   * @param largest the one of most size in a complete row, which is at {@code place}
   */
  record Sum(double total, int terms, double largest, @Nullable Fault place)
      implements Serializable {
    static Sum of(Chunk chunk, int column, int[] completeRows) {
      double[] values = chunk.numbers[column];
      double total = 0;
      int terms = 0;
      int at = -1;
      double size = 0;
      // Among values of one size, such as -1 and 1, none is a total.
      int equals = 0;
      boolean complete = completeRows.length == values.length;
      for (int row = 0; row < values.length; row++) {
        double value = values[row];
        if (Double.isNaN(value)) {
          continue;
        }
        total += value;
        // A column of 0 and 1 would mislead a branch.
        terms += (int) (-Double.doubleToRawLongBits(Math.abs(value)) >>> 63);
        if (complete && Math.abs(value) > size) {
          at = row;
          size = Math.abs(value);
        }
      }
      for (int i = 0; !complete && i < completeRows.length; i++) {
        if (Math.abs(values[completeRows[i]]) > size) {
          at = completeRows[i];
          size = Math.abs(values[at]);
        }
      }
      for (int row = 0; row < values.length && equals < 2; row++) {
        equals += Math.abs(values[row]) == size ? 1 : 0;
      }
      return at < 0 || equals > 1
          ? new Sum(total, terms, 0, null)
          : new Sum(total, terms, values[at], chunk.fault(at, ""));
    }
  }

  /** A row by its chunk and its place there. */
  private record Spot(int chunk, int row) {}

  /** The first such row. It is a total in one column if it is first or last, and else in two. */
  static Optional<String> warning(List<Census> censuses, Collection<Column> columns) {
    for (int from = 0, to = 0; from < censuses.size(); from = to) {
      String file = censuses.get(from).origin().file;
      while (to < censuses.size() && censuses.get(to).origin().file.equals(file)) {
        to++;
      }
      Map<Spot, List<Column>> found = new LinkedHashMap<>();
      for (Column column : columns) {
        if (column.type() == Column.Type.NUMERIC && !column.hasLevels()) {
          total(censuses, from, to, column.index())
              .ifPresent(spot -> found.computeIfAbsent(spot, key -> new ArrayList<>()).add(column));
        }
      }
      for (Map.Entry<Spot, List<Column>> each : found.entrySet()) {
        if (each.getValue().size() > 1 || isAtAnEnd(censuses, from, to, each.getKey())) {
          return Optional.of(describe(censuses, each.getKey().chunk, each.getValue()));
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<Spot> total(List<Census> censuses, int from, int to, int column) {
    double total = 0;
    long terms = 0;
    double largest = 0;
    Spot spot = null;
    for (int chunk = from; chunk < to; chunk++) {
      Sum sum = censuses.get(chunk).columns[column].sum();
      total += sum.total;
      terms += sum.terms;
      if (sum.place != null && Math.abs(sum.largest) > Math.abs(largest)) {
        largest = sum.largest;
        spot = new Spot(chunk, sum.place.row);
      }
    }
    return terms >= FEWEST_TERMS && Math.abs(total - 2 * largest) < TOLERANCE * Math.abs(largest)
        ? Optional.ofNullable(spot)
        : Optional.empty();
  }

  private static boolean isAtAnEnd(List<Census> censuses, int from, int to, Spot spot) {
    long row = censuses.subList(from, spot.chunk).stream().mapToLong(Census::rows).sum() + spot.row;
    return row == 0 || row == censuses.subList(from, to).stream().mapToLong(Census::rows).sum() - 1;
  }

  private static String describe(List<Census> censuses, int chunk, List<Column> columns) {
    Fault place = requireNonNull(censuses.get(chunk).columns[columns.get(0).index()].sum().place);
    return "In "
        + Places.describe(censuses, chunk, place)
        + ": this looks like a row of totals, as it is the sum of the other rows in "
        + Spelling.list(columns.stream().map(column -> "'" + column.name() + "'").toList())
        + ". It is fitted like any other. If it holds totals, remove it.";
  }
}
