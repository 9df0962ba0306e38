package io.puck.spark.input;

import io.puck.table.Chunk;
import io.puck.table.Table;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * Every column of delimited text as a DataFrame. Closing it releases the rows that it has cached.
 */
final class CsvFrame implements AutoCloseable {
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d{0,17}");

  /** Not 007, nor an id with more digits than a double keeps. */
  private static final Pattern REAL =
      Pattern.compile("-?((0|[1-9]\\d{0,14})(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?");

  private static final List<DataType> TYPES =
      List.of(DataTypes.LongType, DataTypes.DoubleType, DataTypes.StringType);

  private final List<String> columns;
  private final SparkChunks chunks;

  CsvFrame(List<String> columns, SparkChunks chunks) {
    this.columns = columns;
    this.chunks = chunks;
  }

  /**
   * With {@code typed}, a column that holds only numbers has a numeric type; otherwise all keep
   * their text.
   */
  Dataset<Row> rows(SparkSession spark, boolean typed) {
    Table.validate(chunks, chunk -> Optional.empty());
    int width = columns.size();
    int[] kinds =
        typed
            ? chunks.reduce(
                chunk -> kinds(chunk, width),
                (a, b) -> IntStream.range(0, width).map(j -> Math.max(a[j], b[j])).toArray())
            : IntStream.generate(() -> 2).limit(width).toArray();
    StructType schema = new StructType();
    for (int j = 0; j < width; j++) {
      schema = schema.add(columns.get(j), TYPES.get(kinds[j]), true);
    }
    return spark.createDataFrame(
        chunks
            .rdd()
            .flatMap(
                chunk ->
                    IntStream.range(0, chunk.rows())
                        .mapToObj(row -> row(chunk, row, kinds))
                        .iterator()),
        schema);
  }

  /** For each column, the first of the types that keeps all of its values. */
  private static int[] kinds(Chunk chunk, int width) {
    return IntStream.range(0, width)
        .map(
            j ->
                IntStream.range(0, chunk.rows())
                    .mapToObj(row -> chunk.text(j, row))
                    .filter(Objects::nonNull)
                    .mapToInt(
                        text ->
                            WHOLE.matcher(text).matches()
                                ? 0
                                : REAL.matcher(text).matches() ? 1 : 2)
                    .max()
                    .orElse(0))
        .toArray();
  }

  private static Row row(Chunk chunk, int row, int[] kinds) {
    Object[] cells = new Object[kinds.length];
    for (int j = 0; j < cells.length; j++) {
      String text = chunk.text(j, row);
      cells[j] =
          text == null || kinds[j] == 2
              ? text
              : kinds[j] == 1 ? (Object) Double.valueOf(text) : (Object) Long.valueOf(text);
    }
    return RowFactory.create(cells);
  }

  @Override
  public void close() {
    chunks.close();
  }
}
