package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/**
 * Reads columns of the draws' Parquet file on the driver. Spark SQL is slow on thousands of them.
 */
final class DrawsReader {
  private DrawsReader() {}

  static Draws read(ParquetFileReader file, Predicate<String> wanted) throws IOException {
    MessageType schema =
        new MessageType(
            "draws",
            file.getFileMetaData().getSchema().getFields().stream()
                .filter(
                    field ->
                        field.getName().equals("chain")
                            || (!DrawsTable.INDEX.contains(field.getName())
                                && wanted.test(field.getName())))
                .toList());
    file.setRequestedSchema(schema);
    List<ColumnDescriptor> columns = schema.getColumns();
    double[][] values = new double[columns.size()][Math.toIntExact(file.getRecordCount())];
    int start = 0;
    for (PageReadStore pages;
        (pages = file.readNextRowGroup()) != null;
        start += (int) pages.getRowCount()) {
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              pages,
              new DummyRecordConverter(schema).getRootConverter(),
              schema,
              file.getFileMetaData().getCreatedBy());
      for (int j = 0; j < values.length; j++) {
        ColumnReader reader = store.getColumnReader(columns.get(j));
        boolean whole =
            columns.get(j).getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT32;
        for (int i = start; i < start + pages.getRowCount(); i++, reader.consume()) {
          values[j][i] = whole ? reader.getInteger() : reader.getDouble();
        }
      }
    }
    return byChain(columns.stream().skip(1).map(column -> column.getPath()[0]).toList(), values);
  }

  /**
   * The first column numbers the chains, which lie end to end. Each other is let go once it is cut.
   */
  private static Draws byChain(List<String> names, double[][] values) {
    int count = (int) values[0][values[0].length - 1];
    int length = values[0].length / count;
    List<double[][]> chains =
        Stream.generate(() -> new double[names.size()][]).limit(count).toList();
    for (int j = 1; j < values.length; j++) {
      for (int c = 0; c < count; c++) {
        chains.get(c)[j - 1] = Arrays.copyOfRange(values[j], c * length, (c + 1) * length);
      }
      values[j] = values[0];
    }
    return new Draws(names, chains);
  }
}
