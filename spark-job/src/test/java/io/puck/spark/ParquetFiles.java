package io.puck.spark;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.SimpleGroup;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.MessageTypeParser;

/** Writes Parquet as other programs than Spark do, under any name. */
public final class ParquetFiles {
  private ParquetFiles() {}

  /** The fields are in Parquet's own notation. Small row groups give a file several splits. */
  public static Path write(
      Path file, String fields, Map<String, String> notes, Stream<? extends List<?>> rows)
      throws IOException {
    MessageType schema = MessageTypeParser.parseMessageType("message table {" + fields + "}");
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(into(bytes))
            .withType(schema)
            .withExtraMetaData(notes)
            .withRowGroupSize(2000L)
            .build()) {
      for (List<?> row : rows.toList()) {
        Group group = new SimpleGroup(schema);
        IntStream.range(0, row.size()).forEach(j -> add(group, j, row.get(j)));
        writer.write(group);
      }
    }
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes.toByteArray());
  }

  private static void add(Group group, int field, Object value) {
    if (value instanceof Double number) {
      group.add(field, number);
    } else if (value instanceof Long number) {
      group.add(field, number);
    } else if (value instanceof Integer number) {
      group.add(field, number);
    } else if (value instanceof byte[] bytes) {
      group.add(field, Binary.fromConstantByteArray(bytes));
    } else if (value != null) {
      group.add(field, (String) value);
    }
  }

  private static OutputFile into(ByteArrayOutputStream bytes) {
    return new OutputFile() {
      @Override
      public PositionOutputStream create(long blockSize) {
        return new PositionOutputStream() {
          @Override
          public long getPos() {
            return bytes.size();
          }

          @Override
          public void write(int next) {
            bytes.write(next);
          }
        };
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
    };
  }
}
