package io.puck.spark.score;

import static java.util.Objects.requireNonNull;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.Chunks;
import io.puck.table.Column;
import io.puck.table.Fault;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cells that some columns cut a table into. A missing value makes a cell like any other.
 *
 * @param weights null if every row counts as 1
 */
@SuppressWarnings("NonApiType") // A task's result must be serializable.
record Strata(List<Column> by, @Nullable Column weights) implements Serializable {
  private static final int MOST_CELLS = 100_000;

  /** An empty label stands for a missing value. */
  record Cell(List<String> labels, long rows, double weight) implements Serializable {
    Cell plus(Cell other) {
      return new Cell(labels, rows + other.rows, weight + other.weight);
    }
  }

  /** For chunks that have these columns. */
  static Strata of(Query query, List<String> columns) {
    String weights = query.weights();
    return new Strata(
        query.by().stream()
            .map(name -> new Column(name, columns.indexOf(name), Column.Type.TEXT, List.of()))
            .toList(),
        weights == null
            ? null
            : new Column(weights, columns.indexOf(weights), Column.Type.NUMERIC, List.of()));
  }

  /** That of each row's cell. */
  List<List<String>> labels(Chunk chunk) {
    int[] rows = IntStream.range(0, chunk.rows()).toArray();
    List<String[]> columns = by.stream().map(column -> column.labels(chunk, rows)).toList();
    return Arrays.stream(rows)
        .mapToObj(
            row -> {
              String[] labels = new String[by.size()];
              Arrays.setAll(
                  labels, j -> chunk.isMissing(by.get(j).index(), row) ? "" : columns.get(j)[row]);
              return List.of(labels);
            })
        .toList();
  }

  double[] weights(Chunk chunk) {
    return weights == null
        ? Vectors.map(new double[chunk.rows()], zero -> 1)
        : weights.numbers(chunk);
  }

  Optional<Fault> fault(Chunk chunk) {
    double[] values = weights(chunk);
    return IntStream.range(0, values.length)
        .filter(row -> !(values[row] >= 0 && Double.isFinite(values[row])))
        .mapToObj(
            row ->
                chunk.fault(
                    row,
                    "the weight in '"
                        + requireNonNull(weights).name()
                        + "' is "
                        + (chunk.isMissing(weights.index(), row)
                            ? "missing"
                            : Cells.quote(weights.labels(chunk, new int[] {row})[0]))
                        + ", but must be a number of at least 0."))
        .findFirst();
  }

  /** Those that have rows, in order: by number where a column has only numbers. */
  List<Cell> cells(Chunks chunks) {
    Collection<Cell> cells =
        chunks
            .reduce(
                this::count,
                (all, more) -> {
                  if (all.size() <= MOST_CELLS) {
                    more.forEach((labels, cell) -> all.merge(labels, cell, Cell::plus));
                  }
                  return all;
                })
            .values();
    if (cells.size() > MOST_CELLS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "--by makes more than %,d cells, the most that an answer may have. For single rows,"
                  + " use predict.",
              MOST_CELLS));
    }
    Comparator<Cell> order = Comparator.comparingInt(cell -> cell.labels.size());
    for (int j = 0; j < by.size(); j++) {
      int at = j;
      List<String> labels = cells.stream().map(cell -> cell.labels.get(at)).toList();
      boolean numeric =
          labels.stream().allMatch(label -> label.isEmpty() || !Double.isNaN(Cells.number(label)));
      Map<String, Integer> ranks =
          new Column("", 0, numeric ? Column.Type.NUMERIC : Column.Type.TEXT, List.of())
              .ranks(labels.stream());
      order = order.thenComparing(cell -> requireNonNull(ranks.get(cell.labels.get(at))));
    }
    return cells.stream().sorted(order).toList();
  }

  private HashMap<List<String>, Cell> count(Chunk chunk) {
    HashMap<List<String>, Cell> cells = new HashMap<>();
    List<List<String>> labels = labels(chunk);
    double[] values = weights(chunk);
    for (int row = 0; row < values.length; row++) {
      cells.merge(labels.get(row), new Cell(labels.get(row), 1, values[row]), Cell::plus);
    }
    return cells;
  }
}
