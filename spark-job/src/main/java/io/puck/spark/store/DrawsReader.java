package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;

/** Reads columns of one chain's Parquet file. Spark SQL is slow on thousands of them. */
final class DrawsReader {
  private DrawsReader() {}

  static Draws read(ParquetFileReader file, Predicate<String> wanted) throws IOException {
    MessageType schema =
        new MessageType(
            "draws",
            file.getFileMetaData().getSchema().getFields().stream()
                .filter(
                    field ->
                        !DrawsTable.INDEX.contains(field.getName()) && wanted.test(field.getName()))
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
    return new Draws(
        columns.stream().map(column -> column.getPath()[0]).toList(), List.<double[][]>of(values));
  }
}
