package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** Draws as a table, whose rows are {@code chain}, {@code draw} and then the draws' own columns. */
public final class DrawsTable {
  /** The columns that place a draw. Both count from 1. */
  public static final List<String> INDEX = List.of("chain", "draw");

  private static final Set<String> INTEGERS =
      Set.of("chain", "draw", "treedepth__", "n_leapfrog__", "divergent__");

  private static final int GROUP_ROWS = 10_000;

  private DrawsTable() {}

  public static Dataset<Row> toDataFrame(SparkSession spark, Draws draws) {
    List<String> names = names(draws);
    List<Row> rows = new ArrayList<>();
    forEachRow(
        draws,
        row -> {
          Object[] cells = new Object[row.length];
          Arrays.setAll(
              cells,
              j -> INTEGERS.contains(names.get(j)) ? (Object) (int) row[j] : (Object) row[j]);
          rows.add(RowFactory.create(cells));
        });
    return spark.createDataFrame(
        rows,
        DataTypes.createStructType(
            names.stream()
                .map(
                    name ->
                        DataTypes.createStructField(
                            name,
                            INTEGERS.contains(name) ? DataTypes.IntegerType : DataTypes.DoubleType,
                            true))
                .toList()));
  }

  /**
   * Writes from the driver, which has the draws already, a column at a time. Spark SQL would take
   * seconds more, and Parquet's writer of rows keeps a buffer for each of what may be thousands of
   * columns.
   */
  static void writeParquet(Draws draws, OutputFile file) throws IOException {
    MessageType schema =
        new MessageType(
            "draws",
            names(draws).stream()
                .<Type>map(
                    name ->
                        Types.required(
                                INTEGERS.contains(name)
                                    ? PrimitiveTypeName.INT32
                                    : PrimitiveTypeName.DOUBLE)
                            .named(name))
                .toList());
    ParquetFileWriter writer =
        new ParquetFileWriter(
            file,
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            ParquetWriter.DEFAULT_BLOCK_SIZE,
            0,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            false);
    writer.start();
    List<ColumnDescriptor> columns = schema.getColumns();
    double[] numbers = IntStream.rangeClosed(1, draws.length()).asDoubleStream().toArray();
    for (int chain = 0; chain < draws.chains().size(); chain++) {
      double[] chainNumbers = new double[draws.length()];
      Arrays.fill(chainNumbers, chain + 1);
      for (int from = 0; from < draws.length(); from += GROUP_ROWS) {
        int rows = Math.min(GROUP_ROWS, draws.length() - from);
        writer.startBlock(rows);
        for (int j = 0; j < columns.size(); j++) {
          double[] values =
              j == 0
                  ? chainNumbers
                  : j == 1 ? numbers : draws.chains().get(chain)[j - INDEX.size()];
          writeColumn(writer, columns.get(j), values, from, rows);
        }
        writer.endBlock();
      }
    }
    writer.end(Map.of());
  }

  private static void writeColumn(
      ParquetFileWriter writer, ColumnDescriptor column, double[] values, int from, int rows)
      throws IOException {
    boolean whole = column.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT32;
    ByteBuffer bytes =
        ByteBuffer.allocate(rows * (whole ? Integer.BYTES : Double.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN);
    if (whole) {
      Arrays.stream(values, from, from + rows).forEach(value -> bytes.putInt((int) value));
    } else {
      bytes.asDoubleBuffer().put(values, from, rows);
    }
    writer.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
    writer.writeDataPage(
        rows,
        bytes.capacity(),
        BytesInput.from(bytes.array()),
        Statistics.getBuilderForReading(column.getPrimitiveType()).build(),
        rows,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
    writer.endColumn();
  }

  private static List<String> names(Draws draws) {
    return Stream.concat(INDEX.stream(), draws.names().stream()).toList();
  }

  private static void forEachRow(Draws draws, Consumer<double[]> sink) {
    double[] row = new double[INDEX.size() + draws.names().size()];
    for (int chain = 0; chain < draws.chains().size(); chain++) {
      double[][] columns = draws.chains().get(chain);
      for (int draw = 0; draw < draws.length(); draw++) {
        row[0] = chain + 1;
        row[1] = draw + 1;
        for (int j = 0; j < columns.length; j++) {
          row[INDEX.size() + j] = columns[j][draw];
        }
        sink.accept(row);
      }
    }
  }
}
