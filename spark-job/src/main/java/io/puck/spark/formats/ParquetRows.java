package io.puck.spark.formats;

import static java.util.Objects.requireNonNull;

import io.puck.table.ChunkBuilder;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.parquet.ParquetRuntimeException;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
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
  private final Projection projection;

  // The row group's columns, each of which is read in one of the two ways.
  private final List<ParquetCells> cells = new ArrayList<>();
  private final Map<Integer, ParquetNumbers> numbers = new TreeMap<>();
  private double[] batch = {};

  /** The rest, which are put together a row at a time. */
  private final MessageType nested;

  private final Map<String, Integer> positions = new HashMap<>();
  private @Nullable RecordReader<Map<?, ?>> records;
  private int nextGroup;
  private long left;

  /**
   * @param positions in the projection, of each of the file's fields
   */
  ParquetRows(
      ParquetFileReader reader, TableFile.Split split, Projection projection, int[] positions) {
    this.reader = reader;
    this.projection = projection;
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

    reader.setRequestedSchema(flat.union(nested));
  }

  @Override
  public boolean next(RowSink sink) throws IOException {
    try {
      if (left == 0 && !openGroup(false)) {
        return false;
      }
      left--;
      for (ParquetCells column : cells) {
        column.next(sink);
      }
      nextNested(sink);
      return true;
    } catch (ParquetRuntimeException | IndexOutOfBoundsException | IllegalArgumentException e) {
      throw undecodable(e);
    }
  }

  @Override
  public boolean isColumnar() {
    return true;
  }

  @Override
  public int nextRows(ChunkBuilder builder) throws IOException {
    try {
      if (left == 0 && !openGroup(true)) {
        return 0;
      }
      int count = builder.reserve(left);
      left -= count;
      batch = batch.length < count ? new double[count] : batch;
      for (Map.Entry<Integer, ParquetNumbers> column : numbers.entrySet()) {
        read(column.getValue(), count);
        builder.numbers(column.getKey(), batch, count);
      }
      cells.forEach(column -> column.next(builder, count));
      for (int row = 0; records != null && row < count; row++) {
        builder.seek(row);
        nextNested(builder);
      }
      return count;
    } catch (ParquetRuntimeException
        | IndexOutOfBoundsException
        | IllegalArgumentException
        | BufferUnderflowException e) {
      throw undecodable(e);
    }
  }

  /** The pages are in memory by now, so any failure is one of their contents. */
  private void read(ParquetNumbers column, int count) throws BadRowException {
    try {
      column.read(batch, 0, count);
    } catch (IOException e) {
      throw undecodable(e);
    }
  }

  private static BadRowException undecodable(Exception e) {
    return new BadRowException(
        "the file cannot be decoded from here on: "
            + Objects.requireNonNullElse(e.getMessage(), "a page ends early"));
  }

  private void nextNested(RowSink sink) {
    if (records != null) {
      records
          .read()
          .forEach((name, value) -> put(sink, requireNonNull(positions.get(name)), value));
    }
  }

  private static void put(RowSink sink, int column, @Nullable Object value) {
    if (value == null) {
      sink.missing(column);
    } else {
      sink.value(column, value);
    }
  }

  private boolean openGroup(boolean byColumn) throws IOException {
    List<BlockMetaData> groups = reader.getRowGroups();
    while (nextGroup < groups.size() && !isWanted(groups.get(nextGroup))) {
      nextGroup++;
    }
    if (nextGroup == groups.size()) {
      return false;
    }
    BlockMetaData group = groups.get(nextGroup);
    left = group.getRowCount();
    PageReadStore pages = positions.isEmpty() ? null : reader.readRowGroup(nextGroup);
    nextGroup++;
    String writer = reader.getFileMetaData().getCreatedBy();
    ColumnReadStoreImpl store = new ColumnReadStoreImpl(pages, ParquetCells.BY_ENTRY, flat, writer);
    cells.clear();
    for (int j = 0; j < values.length; j++) {
      ColumnDescriptor column = flat.getColumns().get(j);
      if (byColumn && values[j].isPlainNumber() && !projection.isText(values[j].column)) {
        PageReader own = requireNonNull(pages).getPageReader(column);
        ParquetNumbers known = numbers.get(values[j].column);
        if (known == null) {
          numbers.put(values[j].column, new ParquetNumbers(column, own));
        } else {
          known.begin(own);
        }
      } else {
        cells.add(
            new ParquetCells(store.getColumnReader(column), values[j], isCoded(group, column)));
      }
    }
    if (nested.getFieldCount() > 0) {
      records =
          new ColumnIOFactory(writer)
              .getColumnIO(nested)
              .getRecordReader(pages, ParquetGroups.rows(nested));
    }
    return true;
  }

  private static boolean isCoded(BlockMetaData group, ColumnDescriptor column) {
    return group.getColumns().stream()
        .filter(chunk -> Arrays.equals(chunk.getPath().toArray(), column.getPath()))
        .map(chunk -> Optional.ofNullable(chunk.getEncodingStats()))
        .anyMatch(
            stats ->
                stats
                    .filter(
                        each ->
                            each.hasDictionaryEncodedPages()
                                && !each.hasNonDictionaryEncodedPages())
                    .isPresent());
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
