package io.puck.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.diagnostics.Draws;
import io.puck.spark.formats.ParquetNumbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.schema.MessageType;

/** Reads columns of a Parquet file of draws. Spark SQL is slow on thousands of them. */
final class DrawsReader {
  private DrawsReader() {}

  /** The group of each row group, in a run with {@code --by}. */
  static List<String> labels(ParquetFileReader file) throws IOException {
    MessageType schema = new MessageType("draws", file.getFileMetaData().getSchema().getType(0));
    file.setRequestedSchema(schema);
    List<String> labels = new ArrayList<>();
    for (BlockMetaData block : file.getRowGroups()) {
      Statistics<?> range = block.getColumns().get(0).getStatistics();
      if (range.hasNonNullValue()) {
        labels.add(new String(range.getMinBytes(), UTF_8));
      } else {
        // Parquet keeps no range of very long texts.
        DataPageV1 page =
            (DataPageV1)
                file.readRowGroup(labels.size())
                    .getPageReader(schema.getColumns().get(0))
                    .readPage();
        ByteBufferInputStream cells = page.getBytes().toInputStream();
        labels.add(new String(cells.readNBytes(BytesUtils.readIntLittleEndian(cells)), UTF_8));
      }
    }
    return labels;
  }

  /** A range of its row groups, as one chain. */
  static Draws read(ParquetFileReader file, Predicate<String> wanted, int from, int to)
      throws IOException {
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
    double[][] values =
        new double[columns.size()]
            [Math.toIntExact(
                file.getRowGroups().subList(from, to).stream()
                    .mapToLong(BlockMetaData::getRowCount)
                    .sum())];
    for (int group = from, start = 0; group < to; group++) {
      PageReadStore pages = file.readRowGroup(group);
      for (int j = 0; j < values.length; j++) {
        new ParquetNumbers(columns.get(j), pages.getPageReader(columns.get(j)))
            .read(values[j], start, (int) pages.getRowCount());
      }
      start += (int) pages.getRowCount();
    }
    return new Draws(
        columns.stream().map(column -> column.getPath()[0]).toList(), List.<double[][]>of(values));
  }
}
