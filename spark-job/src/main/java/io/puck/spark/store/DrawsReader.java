package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.spark.formats.ParquetNumbers;
import java.io.IOException;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.MessageType;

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
      for (int j = 0; j < values.length; j++) {
        new ParquetNumbers(columns.get(j), pages.getPageReader(columns.get(j)))
            .read(values[j], start, (int) pages.getRowCount());
      }
    }

    return new Draws(
        columns.stream().map(column -> column.getPath()[0]).toList(), List.<double[][]>of(values));
  }
}
