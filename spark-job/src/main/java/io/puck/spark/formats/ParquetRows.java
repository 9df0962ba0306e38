package io.puck.spark.formats;

import static java.util.Objects.requireNonNull;

import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** The row groups of a Parquet file that start in a split. */
final class ParquetRows implements RowReader {
  private final ParquetFileReader reader;
  private final TableFile.Split split;

  /** The wanted columns that have one plain value in a row, each of which is read on its own. */
  private final MessageType flat;

  private final ParquetValues[] values;
  private final ColumnReader[] columns;
  private final int[] present;

  /** The rest, which are put together a row at a time. */
  private final MessageType nested;

  private final Map<String, Integer> positions = new HashMap<>();
  private @Nullable RecordReader<Map<?, ?>> records;
  private int nextGroup;
  private long left;

  /**
   * @param positions in the projection, of each of the file's fields
   */
  ParquetRows(ParquetFileReader reader, TableFile.Split split, int[] positions) {
    this.reader = reader;
    this.split = split;
    MessageType schema = reader.getFileMetaData().getSchema();
    List<Type> plain = new ArrayList<>();
    List<Type> others = new ArrayList<>();
    for (int j = 0; j < positions.length; j++) {
      Type field = schema.getType(j);
      if (positions[j] >= 0) {
        (field.isPrimitive() && !field.isRepetition(Type.Repetition.REPEATED) ? plain : others)
            .add(field);
        this.positions.put(field.getName(), positions[j]);
      }
    }
    this.flat = new MessageType(schema.getName(), plain);
    this.nested = new MessageType(schema.getName(), others);
    this.values =
        plain.stream()
            .map(
                field ->
                    new ParquetValues(
                        field.asPrimitiveType(),
                        requireNonNull(this.positions.get(field.getName()))))
            .toArray(ParquetValues[]::new);
    this.columns = new ColumnReader[values.length];
    this.present =
        flat.getColumns().stream().mapToInt(column -> column.getMaxDefinitionLevel()).toArray();
    reader.setRequestedSchema(flat.union(nested));
  }

  @Override
  public boolean next(RowSink sink) throws IOException {
    try {
      if (left == 0 && !openGroup()) {
        return false;
      }
      left--;
      for (int j = 0; j < columns.length; j++) {
        if (columns[j].getCurrentDefinitionLevel() == present[j]) {
          values[j].put(columns[j], sink);
        } else {
          sink.missing(values[j].column);
        }
        columns[j].consume();
      }
      if (records != null) {
        records
            .read()
            .forEach((name, value) -> put(sink, requireNonNull(positions.get(name)), value));
      }
      return true;
    } catch (ParquetRuntimeException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw new BadRowException("the file cannot be decoded from here on: " + e.getMessage());
    }
  }

  private static void put(RowSink sink, int column, @Nullable Object value) {
    if (value == null) {
      sink.missing(column);
    } else {
      sink.value(column, value);
    }
  }

  private boolean openGroup() throws IOException {
    List<BlockMetaData> groups = reader.getRowGroups();
    while (nextGroup < groups.size() && !isWanted(groups.get(nextGroup))) {
      nextGroup++;
    }
    if (nextGroup == groups.size()) {
      return false;
    }
    left = groups.get(nextGroup).getRowCount();
    PageReadStore pages = positions.isEmpty() ? null : reader.readRowGroup(nextGroup);
    nextGroup++;
    String writer = reader.getFileMetaData().getCreatedBy();
    ColumnReadStoreImpl store =
        new ColumnReadStoreImpl(pages, ParquetGroups.rows(flat).getRootConverter(), flat, writer);
    flat.getColumns().stream().map(store::getColumnReader).toList().toArray(columns);
    if (nested.getFieldCount() > 0) {
      records =
          new ColumnIOFactory(writer)
              .getColumnIO(nested)
              .getRecordReader(pages, ParquetGroups.rows(nested));
    }
    return true;
  }

  private boolean isWanted(BlockMetaData group) {
    return group.getRowCount() > 0
        && group.getStartingPos() >= split.start()
        && group.getStartingPos() < split.end();
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
