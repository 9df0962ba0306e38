package io.puck.spark.store;

import static java.util.Objects.requireNonNull;

import io.puck.diagnostics.Draws;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;

/** Draws as a table, whose rows are {@code chain}, {@code draw} and then the draws' own columns. */
public final class DrawsTable {
  /** The columns that place a draw. Both count from 1. */
  public static final List<String> INDEX = List.of("chain", "draw");

  private static final Set<String> INTEGERS =
      Set.of("chain", "draw", "treedepth__", "n_leapfrog__", "divergent__");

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
   * Writes from the driver, which has the draws already; a Spark SQL job would take seconds more.
   */
  static void writeParquet(Draws draws, OutputFile file, Configuration configuration)
      throws IOException {
    try (ParquetWriter<double[]> writer =
        new Builder(file, names(draws))
            .withConf(configuration)
            .withDictionaryEncoding(false)
            .withWriteMode(ParquetFileWriter.Mode.OVERWRITE)
            .build()) {
      forEachRow(draws, writer::write);
    }
  }

  private static List<String> names(Draws draws) {
    return Stream.concat(INDEX.stream(), draws.names().stream()).toList();
  }

  private interface RowSink<E extends Exception> {
    void accept(double[] row) throws E;
  }

  private static <E extends Exception> void forEachRow(Draws draws, RowSink<E> sink) throws E {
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

  private static final class Builder extends ParquetWriter.Builder<double[], Builder> {
    private final List<String> names;

    Builder(OutputFile file, List<String> names) {
      super(file);
      this.names = names;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    protected WriteSupport<double[]> getWriteSupport(Configuration configuration) {
      return new Rows(names);
    }
  }

  private static final class Rows extends WriteSupport<double[]> {
    private final List<String> names;
    private @Nullable RecordConsumer consumer;

    Rows(List<String> names) {
      this.names = names;
    }

    @Override
    public WriteContext init(Configuration configuration) {
      List<Type> fields =
          names.stream()
              .<Type>map(
                  name ->
                      Types.required(
                              INTEGERS.contains(name)
                                  ? PrimitiveTypeName.INT32
                                  : PrimitiveTypeName.DOUBLE)
                          .named(name))
              .toList();
      return new WriteContext(new MessageType("draws", fields), Map.of());
    }

    @Override
    public void prepareForWrite(RecordConsumer recordConsumer) {
      consumer = recordConsumer;
    }

    @Override
    public void write(double[] row) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int j = 0; j < row.length; j++) {
        String name = names.get(j);
        out.startField(name, j);
        if (INTEGERS.contains(name)) {
          out.addInteger((int) row[j]);
        } else {
          out.addDouble(row[j]);
        }
        out.endField(name, j);
      }
      out.endMessage();
    }
  }
}
