package io.puck.spark.formats;

import io.puck.spark.files.InputFile;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import java.io.IOException;
import java.io.Serializable;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.types.DataType;

/** A file whose format and columns are known. */
public sealed interface TableFile extends Serializable
    permits CsvFile, JsonFile, ParquetFile, OrcTableFile {
  /** A range of a file's bytes, which stands for the rows that start in it. */
  record Split(long start, long end) implements Serializable {}

  /**
   * A column of one file.
   *
   * @param hasNanos whether it is of timestamps that may be finer than Spark's
   */
  record Field(String name, DataType type, boolean hasNanos) implements Serializable {
    public Field {
      name = Normalizer.normalize(name, Normalizer.Form.NFC);
    }
  }

  InputFile file();

  /** As messages name it. */
  String format();

  List<Field> fields();

  /** They cover the file, in order. */
  List<Split> splits();

  /** The rows that it should give, where that is known before they are read. */
  OptionalLong rows();

  RowReader open(Split split, Projection projection, Configuration configuration)
      throws IOException;

  /** The columns that only number its rows. */
  default Set<String> rowNames() {
    return Set.of();
  }

  /** What was guessed about it, for the user to confirm. */
  default List<String> guesses() {
    return List.of();
  }

  /** Another way to read it, which faults with these messages suggest. */
  default Optional<TableFile> mended(List<String> faults, Configuration configuration) {
    return Optional.empty();
  }

  /** Splits of about some size, for a file that can be cut only at certain places. */
  static List<Split> cut(LongStream places, long length, long size) {
    List<Split> splits = new ArrayList<>();
    long start = 0;
    for (long place : places.sorted().skip(1).toArray()) {
      if (place - start >= size && place < length) {
        splits.add(new Split(start, place));
        start = place;
      }
    }
    splits.add(new Split(start, length));
    return splits;
  }
}
