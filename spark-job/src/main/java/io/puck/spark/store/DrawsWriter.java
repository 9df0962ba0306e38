package io.puck.spark.store;

import io.puck.math.ByteWriter;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/**
 * Writes draws as Parquet, a column at a time. Spark SQL would take seconds more, and Parquet's
 * writer of rows keeps a buffer for each of what may be thousands of columns.
 */
public final class DrawsWriter implements Closeable {
  /** A row group has about this many values, which a reader holds at once. */
  private static final int GROUP_VALUES = 1 << 24;

  private static final int FEWEST_ROWS = 256;
  private static final int MOST_ROWS = 100_000;

  /** Measured, for each column of each row group. */
  private static final long FOOTER_BYTES = 1600;

  private final ParquetFileWriter writer;
  private final MessageType schema;
  private final Optional<String> by;
  private final List<String> names;

  /**
   * @param by the name of a first column, of text, that holds each row's group
   * @param nullable whether some draws will lack some of the {@code names}
   */
  public DrawsWriter(
      FSDataOutputStream out, Optional<String> by, List<String> names, boolean nullable)
      throws IOException {
    this.by = by;
    this.names = names;
    List<Type> fields = new ArrayList<>();
    by.ifPresent(
        name ->
            fields.add(
                Types.required(PrimitiveTypeName.BINARY)
                    .as(LogicalTypeAnnotation.stringType())
                    .named(name)));
    DrawsTable.INDEX.forEach(name -> fields.add(field(name, false)));
    names.forEach(name -> fields.add(field(name, nullable)));
    this.schema = new MessageType("draws", fields);
    this.writer =
        new ParquetFileWriter(
            new Opened(out),
            schema,
            ParquetFileWriter.Mode.OVERWRITE,
            ParquetWriter.DEFAULT_BLOCK_SIZE,
            0,
            Integer.MAX_VALUE,
            Integer.MAX_VALUE,
            false);
    writer.start();
  }

  private static Type field(String name, boolean nullable) {
    return Types.primitive(
            DrawsTable.isWhole(name) ? PrimitiveTypeName.INT32 : PrimitiveTypeName.DOUBLE,
            nullable ? Type.Repetition.OPTIONAL : Type.Repetition.REQUIRED)
        .named(name);
  }

  private static int groupRows(int columns) {
    return Math.max(FEWEST_ROWS, Math.min(MOST_ROWS, GROUP_VALUES / columns));
  }

  /** The bytes of heap that the footer of one chain's file takes while it is written. */
  public static long footerHeap(int columns, int rows) {
    return FOOTER_BYTES * columns * ((rows - 1) / groupRows(columns) + 1);
  }

  /** Adds a range of the chains, which share row groups where they are short. */
  public void add(String group, DrawSet draws, int firstChain, int endChain) throws IOException {
    int most = groupRows(names.size());
    int together = Math.max(1, most / draws.length());
    for (int chain = firstChain; chain < endChain; chain += together) {
      for (int row = 0; row < draws.length(); row += most) {
        addRowGroup(
            group,
            draws,
            IntStream.range(chain, Math.min(endChain, chain + together)).toArray(),
            row,
            Math.min(most, draws.length() - row));
      }
    }
  }

  private void addRowGroup(String group, DrawSet draws, int[] chains, int row, int height)
      throws IOException {
    int rows = chains.length * height;
    Iterator<ColumnDescriptor> columns = schema.getColumns().iterator();
    writer.startBlock(rows);
    if (by.isPresent()) {
      byte[] cell = new ByteWriter().text(group).toBytes();
      ByteBuffer cells = ByteBuffer.allocate(rows * cell.length);
      Collections.nCopies(rows, cell).forEach(cells::put);
      page(
          columns.next(),
          rows,
          BytesInput.from(cells.array()),
          range -> range.updateStats(Binary.fromString(group)));
    }
    numbers(
        columns.next(),
        rows,
        IntStream.range(0, rows).mapToDouble(i -> chains[i / height] + 1).toArray());
    numbers(
        columns.next(),
        rows,
        IntStream.range(0, rows).mapToDouble(i -> row + i % height + 1).toArray());
    Columns joined = joined(draws, chains, row, height);
    if (draws.names().equals(names)) {
      joined.forEach(
          names.size(), 0, rows, (column, values) -> numbers(columns.next(), rows, values));
    } else {
      Map<String, double[]> own = new HashMap<>();
      joined.forEach(
          draws.names().size(),
          0,
          rows,
          (column, values) -> own.put(draws.names().get(column), values));
      for (String name : names) {
        numbers(columns.next(), rows, own.getOrDefault(name, new double[0]));
      }
    }
    writer.endBlock();
  }

  /** The same rows of several chains, end to end, which can be read only in whole columns. */
  private static Columns joined(DrawSet draws, int[] chains, int row, int height) {
    return (column, width, zero, rows) -> {
      double[][] values = new double[width][rows];
      for (int k = 0; k < chains.length; k++) {
        double[][] part = draws.chains().get(chains[k]).read(column, width, row, height);
        for (int j = 0; j < width; j++) {
          System.arraycopy(part[j], 0, values[j], k * height, height);
        }
      }
      return values;
    };
  }

  /** With no values, the column is null throughout. */
  private void numbers(ColumnDescriptor column, int rows, double[] values) throws IOException {
    boolean whole = column.getPrimitiveType().getPrimitiveTypeName() == PrimitiveTypeName.INT32;
    ByteBuffer bytes =
        ByteBuffer.allocate(values.length * (whole ? Integer.BYTES : Double.BYTES))
            .order(ByteOrder.LITTLE_ENDIAN);
    if (whole) {
      Arrays.stream(values).forEach(value -> bytes.putInt((int) value));
    } else {
      bytes.asDoubleBuffer().put(values);
    }
    BytesInput data = BytesInput.from(bytes.array());
    page(
        column,
        rows,
        column.getMaxDefinitionLevel() == 0
            ? data
            : BytesInput.concat(levels(rows, values.length > 0), data),
        range -> describe(values, whole, rows, range));
  }

  /**
   * Readers skip whatever a filter cannot match by these, and would take a page without any for
   * nulls.
   */
  private static void describe(double[] values, boolean whole, int rows, Statistics<?> range) {
    if (values.length == 0) {
      range.incrementNumNulls(rows);
      return;
    }
    double least = values[0];
    double most = values[0];
    for (double value : values) {
      least = Math.min(least, value);
      most = Math.max(most, value);
    }
    for (double end : new double[] {least, most}) {
      if (whole) {
        range.updateStats((int) end);
      } else {
        range.updateStats(end);
      }
    }
  }

  /** Definition levels that are all alike: one run, after its length in bytes. */
  private static BytesInput levels(int rows, boolean present) throws IOException {
    ByteArrayOutputStream run = new ByteArrayOutputStream();
    BytesUtils.writeUnsignedVarInt(rows << 1, run);
    run.write(present ? 1 : 0);
    return BytesInput.from(new ByteWriter().bytes(run.toByteArray()).toBytes());
  }

  private void page(
      ColumnDescriptor column, int rows, BytesInput bytes, Consumer<Statistics<?>> describe)
      throws IOException {
    Statistics<?> range = Statistics.createStats(column.getPrimitiveType());
    describe.accept(range);
    writer.startColumn(column, rows, CompressionCodecName.UNCOMPRESSED);
    writer.writeDataPage(
        rows,
        Math.toIntExact(bytes.size()),
        bytes,
        range,
        rows,
        Encoding.RLE,
        Encoding.RLE,
        Encoding.PLAIN);
    writer.endColumn();
  }

  @Override
  public void close() throws IOException {
    writer.end(Map.of());
  }

  private record Opened(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) {
      return HadoopStreams.wrap(out);
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
