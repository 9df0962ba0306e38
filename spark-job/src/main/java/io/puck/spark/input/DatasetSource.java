package io.puck.spark.input;

import io.puck.model.BadInputException;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Chunks;
import io.puck.table.Origin;
import io.puck.table.Source;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.spark.rdd.InputFileBlockHolder;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BooleanType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NullType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;

/** Reads a DataFrame. A string column is judged by what it holds, as a CSV column would be. */
public final class DatasetSource implements Source {
  private final Dataset<Row> data;
  private final boolean fileOrder;

  /**
   * With {@code fileOrder}, the data must be a plain scan of files, and its rows are taken in file
   * order. Spark's own order varies with the number of cores.
   */
  public DatasetSource(Dataset<Row> data, boolean fileOrder) {
    this.data = data;
    this.fileOrder = fileOrder;
  }

  @Override
  public List<String> columns() {
    return List.of(data.columns());
  }

  Dataset<Row> data() {
    return data;
  }

  /** The named columns as doubles or strings, after all of the data's own if {@code keepsAll}. */
  public Dataset<Row> select(List<String> columns, Set<String> asText, boolean keepsAll) {
    List<String> all = columns();
    List<Column> selected = new ArrayList<>(keepsAll ? List.of(functions.col("*")) : List.of());
    for (String name : columns) {
      int index = all.indexOf(name);
      boolean numeric = isNumeric(data.schema().fields()[index], asText);
      selected.add(
          functions
              .col("c" + index)
              .cast(numeric ? DataTypes.DoubleType : DataTypes.StringType)
              .as("s" + index));
    }
    // Renaming by position leaves no name for Spark to parse or to match without regard to case.
    return data.toDF(IntStream.range(0, all.size()).mapToObj(i -> "c" + i).toArray(String[]::new))
        .select(selected.toArray(Column[]::new));
  }

  @Override
  public Chunks read(List<String> columns, Set<String> asText) {
    Dataset<Row> selected = select(columns, asText, false);
    boolean[] numeric = new boolean[columns.size()];
    for (int j = 0; j < numeric.length; j++) {
      numeric[j] = selected.schema().fields()[j].dataType() instanceof NumericType;
    }
    boolean byFile = fileOrder;
    return new SparkChunks(
        selected
            .queryExecution()
            .toRdd()
            .toJavaRDD()
            .mapPartitions(
                rows -> new RowChunks(rows, new ChunkBuilder(columns, asText), numeric, byFile)),
        fileOrder);
  }

  private static boolean isNumeric(StructField field, Set<String> asText) {
    DataType type = field.dataType();
    if (asText.contains(field.name())
        || type instanceof StringType
        || type instanceof BooleanType
        || type instanceof NullType) {
      return false;
    }
    if (type instanceof NumericType) {
      return true;
    }
    throw new BadInputException(
        "Column '"
            + field.name()
            + "' has type "
            + type.simpleString()
            + ". Convert it to a number first, or write factor("
            + field.name()
            + ") for a level for each value.");
  }

  /** Cuts a partition's rows into chunks, none of which spans two file splits. */
  private static final class RowChunks implements Iterator<Chunk> {
    private final Iterator<InternalRow> rows;
    private final ChunkBuilder builder;
    private final boolean[] numeric;
    private final boolean byFile;

    RowChunks(Iterator<InternalRow> rows, ChunkBuilder builder, boolean[] numeric, boolean byFile) {
      this.rows = rows;
      this.builder = builder;
      this.numeric = numeric;
      this.byFile = byFile;
    }

    @Override
    public boolean hasNext() {
      return rows.hasNext();
    }

    @Override
    public Chunk next() {
      Object file = InputFileBlockHolder.getInputFilePath();
      long start = InputFileBlockHolder.getStartOffset();
      do {
        add(rows.next());
      } while (!builder.isFull() && rows.hasNext() && (!byFile || isAt(file, start)));
      return builder.build(
          byFile ? new Origin(Sources.display(file.toString()), start, 0, null) : Origin.QUERY);
    }

    /** Spark sets a new path object for each split, so comparing identities is enough. */
    private static boolean isAt(Object file, long start) {
      return InputFileBlockHolder.getInputFilePath() == file
          && InputFileBlockHolder.getStartOffset() == start;
    }

    private void add(InternalRow row) {
      for (int j = 0; j < numeric.length; j++) {
        if (row.isNullAt(j)) {
          builder.number(j, Double.NaN);
        } else if (numeric[j]) {
          builder.number(j, row.getDouble(j));
        } else {
          builder.text(j, row.getString(j));
        }
      }
      builder.endRow(-1);
    }
  }
}
