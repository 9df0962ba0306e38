package io.puck.spark.formats;

import io.puck.spark.files.FileSystems;
import io.puck.spark.files.InputFile;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.Reader;
import org.apache.orc.RecordReader;
import org.apache.orc.StripeInformation;
import org.apache.orc.TypeDescription;

/** An ORC file, which is read on its own for the reasons that a {@link ParquetFile} is. */
record OrcTableFile(
    @Override InputFile file,
    @Override List<Field> fields,
    @Override List<Split> splits,
    long count)
    implements TableFile {
  static OrcTableFile of(
      InputFile file, long splitBytes, Configuration configuration, Map<Object, Object> known) {
    try (Reader reader = reader(file, configuration)) {
      TypeDescription schema = reader.getSchema();
      if (schema.getCategory() != TypeDescription.Category.STRUCT) {
        throw new IOException("its values are not rows.");
      }
      List<Field> fields =
          IntStream.range(0, schema.getChildren().size())
              .mapToObj(
                  j ->
                      new Field(
                          schema.getFieldNames().get(j),
                          OrcValues.type(schema.getChildren().get(j)),
                          OrcValues.hasNanos(schema.getChildren().get(j))))
              .toList();
      return new OrcTableFile(
          file,
          Formats.shared(fields, known),
          TableFile.cut(
              reader.getStripes().stream().mapToLong(StripeInformation::getOffset),
              file.length(),
              splitBytes),
          reader.getNumberOfRows());
    } catch (IOException | RuntimeException e) {
      throw file.unreadable(e);
    }
  }

  /** In UTC, a plain timestamp reads as the time on its writer's clock, wherever it is read. */
  private static Reader reader(InputFile file, Configuration configuration) throws IOException {
    return OrcFile.createReader(
        file.path(),
        OrcFile.readerOptions(configuration)
            .filesystem(FileSystems.of(file.path(), configuration))
            .useUTCTimestamp(true)
            .convertToProlepticGregorian(true));
  }

  @Override
  public String format() {
    return "ORC";
  }

  @Override
  public OptionalLong rows() {
    return OptionalLong.of(count);
  }

  @Override
  public RowReader open(Split split, Projection projection, Configuration configuration)
      throws IOException {
    int[] positions = fields.stream().map(Field::name).mapToInt(projection::position).toArray();
    try (Reader reader = reader(file, configuration)) {
      TypeDescription schema = reader.getSchema();
      boolean[] wanted = new boolean[schema.getMaximumId() + 1];
      wanted[0] = true;
      for (int j = 0; j < positions.length; j++) {
        TypeDescription column = schema.getChildren().get(j);
        Arrays.fill(wanted, column.getId(), column.getMaximumId() + 1, positions[j] >= 0);
      }
      return new OrcRows(
          reader.rows(
              reader.options().include(wanted).range(split.start(), split.end() - split.start())),
          schema,
          positions);
    }
  }

  private static final class OrcRows implements RowReader {
    private final RecordReader records;
    private final List<TypeDescription> types;
    private final int[] positions;
    private final VectorizedRowBatch batch;
    private int row;

    OrcRows(RecordReader records, TypeDescription schema, int[] positions) {
      this.records = records;
      this.types = schema.getChildren();
      this.positions = positions;
      this.batch = schema.createRowBatch();
    }

    @Override
    public boolean next(RowSink sink) throws IOException {
      if (row == batch.size) {
        row = 0;
        if (!records.nextBatch(batch)) {
          return false;
        }
      }
      for (int j = 0; j < positions.length; j++) {
        if (positions[j] >= 0) {
          OrcValues.put(types.get(j), batch.cols[j], row, sink, positions[j]);
        }
      }
      row++;
      return true;
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }
}
