package io.puck.table;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.Data;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A table's complete rows as whole columns, for a user's model. */
public final class ColumnData implements Data, Serializable {
  private static final long serialVersionUID = 1;

  private final int rows;
  private final String[] names;
  private final double[][] numbers;
  private final int[][] codes;
  private final String[][] levels;

  private ColumnData(List<Column> columns, int rows) {
    this.rows = rows;
    this.names = columns.stream().map(Column::name).toArray(String[]::new);
    this.numbers =
        columns.stream()
            .map(column -> new double[isText(column) ? 0 : rows])
            .toArray(double[][]::new);
    this.codes =
        columns.stream().map(column -> new int[isText(column) ? rows : 0]).toArray(int[][]::new);
    this.levels =
        columns.stream()
            .map(column -> column.levels().toArray(String[]::new))
            .toArray(String[][]::new);
  }

  public static long bytesPerRow(Table table) {
    return table.columns().values().stream()
        .mapToLong(column -> isText(column) ? Integer.BYTES : Double.BYTES)
        .sum();
  }

  public static ColumnData gather(Table table) {
    List<Column> columns = List.copyOf(table.columns().values());
    ColumnData data = new ColumnData(columns, table.rows());
    table.gather(chunk -> slice(columns, chunk), bytesPerRow(table), data::put);
    return data;
  }

  private static Slice slice(List<Column> columns, Chunk chunk) {
    int[] complete = chunk.completeRows();
    double[][] numbers = new double[columns.size()][0];
    int[][] codes = new int[columns.size()][0];
    for (Column column : columns) {
      if (isText(column)) {
        codes[column.index()] = Slice.select(column.codes(chunk), complete);
        continue;
      }
      double[] values = column.numbers(chunk);
      for (int row : complete) {
        if (Double.isInfinite(values[row])) {
          return Slice.failed(
              chunk.fault(
                  row,
                  "'"
                      + column.name()
                      + "' is infinite ("
                      + Cells.show(values[row])
                      + "). Correct or remove the row."));
        }
      }
      numbers[column.index()] = Slice.select(values, complete);
    }
    return new Slice(complete.length, numbers, codes, null);
  }

  /** Puts the rows in random order. */
  public void shuffle(RandomStream random) {
    int[] order = random.permutation(rows);
    for (int j = 0; j < names.length; j++) {
      double[] oldNumbers = numbers[j].clone();
      int[] oldCodes = codes[j].clone();
      Arrays.setAll(numbers[j], row -> oldNumbers[order[row]]);
      Arrays.setAll(codes[j], row -> oldCodes[order[row]]);
    }
  }

  private void put(Slice slice, int start) {
    for (int j = 0; j < names.length; j++) {
      if (numbers[j].length > 0) {
        System.arraycopy(slice.numbers(j), 0, numbers[j], start, slice.rows());
      } else {
        System.arraycopy(slice.codes(j), 0, codes[j], start, slice.rows());
      }
    }
  }

  @Override
  public int rows() {
    return rows;
  }

  @Override
  public double[] numbers(String column) {
    return numbers[find(column, false)];
  }

  @Override
  public int[] codes(String column) {
    return codes[find(column, true)];
  }

  @Override
  public List<String> levels(String column) {
    return List.of(levels[find(column, true)]);
  }

  private int find(String column, boolean text) {
    int index = Arrays.asList(names).indexOf(column);
    if (index < 0) {
      throw new BadInputException(
          "The model asks for column '" + column + "', which its columns() does not list.");
    }
    if (text != (codes[index].length > 0)) {
      throw new BadInputException(
          "The model needs "
              + (text ? "text" : "numbers")
              + " in column '"
              + column
              + "', which holds "
              + (text ? "numbers." : "text."));
    }
    return index;
  }

  private static boolean isText(Column column) {
    return column.type() == Column.Type.TEXT;
  }
}
