package io.puck.spark.formats;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import java.io.IOException;
import java.lang.reflect.Field;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.Type;

/**
 * A Parquet file. Spark SQL's reader is not used: it takes one file's schema for all, and refuses a
 * file for the type or the name of a column that nobody asked for.
 */
record ParquetFile(
    @Override InputFile file,
    @Override List<Field> fields,
    @Override Set<String> rowNames,
    @Override List<Split> splits,
    long count)
    implements TableFile {
  static ParquetFile of(
      InputFile file, long splitBytes, Configuration configuration, Map<Object, Object> known) {
    try (ParquetFileReader reader = reader(file, configuration)) {
      FileMetaData footer = reader.getFileMetaData();
      List<Field> fields =
          footer.getSchema().getFields().stream()
              .map(
                  field ->
                      new Field(
                          field.getName(),
                          ParquetGroups.type(field),
                          field.isPrimitive() && ParquetValues.hasNanos(field.asPrimitiveType())))
              .toList();
      return new ParquetFile(
          file,
          Formats.shared(fields, known),
          pandasIndex(footer),
          TableFile.cut(
              reader.getRowGroups().stream()
                  .filter(group -> group.getRowCount() > 0)
                  .mapToLong(BlockMetaData::getStartingPos),
              file.length(),
              splitBytes),
          reader.getRecordCount());
    } catch (IOException | RuntimeException e) {
      if (String.valueOf(e.getMessage()).contains("LogicalType.getSetField()")) {
        throw new BadInputException(
            file.name()
                + " has a column of a type, such as float16, that is newer than this Spark's"
                + " Parquet library. Save the file without it.");
      }
      throw file.unreadable(e);
    }
  }

  private static Set<String> pandasIndex(FileMetaData footer) {
    Set<String> names = new HashSet<>();
    footer.getSchema().getFields().stream()
        .map(Type::getName)
        .filter(name -> name.matches("__(index_level_\\d+|null_dask_index)__"))
        .forEach(names::add);
    try {
      new ObjectMapper()
          .readTree(footer.getKeyValueMetaData().getOrDefault("pandas", "{}"))
          .path("index_columns")
          .forEach(index -> names.addAll(index.isTextual() ? List.of(index.asText()) : List.of()));
      return names;
    } catch (JsonProcessingException e) {
      // Notes that are not pandas' own say nothing of an index.
      return names;
    }
  }

  private static ParquetFileReader reader(InputFile file, Configuration configuration)
      throws IOException {
    return ParquetFileReader.open(
        new org.apache.parquet.io.InputFile() {
          @Override
          public long getLength() {
            return file.length();
          }

          @Override
          public SeekableInputStream newStream() throws IOException {
            return HadoopStreams.wrap(file.openRaw(configuration));
          }

          @Override
          public String toString() {
            return "it";
          }
        },
        HadoopReadOptions.builder(configuration).usePageChecksumVerification(true).build());
  }

  @Override
  public String format() {
    return "Parquet";
  }

  @Override
  public OptionalLong rows() {
    return OptionalLong.of(count);
  }

  @Override
  public RowReader open(Split split, Projection projection, Configuration configuration)
      throws IOException {
    return new ParquetRows(
        reader(file, configuration),
        split,
        projection,
        fields.stream().map(Field::name).mapToInt(projection::position).toArray());
  }
}
