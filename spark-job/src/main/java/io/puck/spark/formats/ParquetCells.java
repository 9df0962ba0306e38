package io.puck.spark.formats;

import io.puck.table.ChunkBuilder;
import io.puck.table.RowSink;
import java.util.Arrays;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.Dictionary;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.PrimitiveConverter;

/** One row group's column of single values, of any type. */
final class ParquetCells {
  /**
   * A reader tells a value's entry in the dictionary only if its converter asks for those. No value
   * goes to this one.
   */
  static final GroupConverter BY_ENTRY =
      new GroupConverter() {
        @Override
        public Converter getConverter(int field) {
          return new PrimitiveConverter() {
            @Override
            public boolean hasDictionarySupport() {
              return true;
            }

            @Override
            public void setDictionary(Dictionary dictionary) {}
          };
        }

        @Override
        public void start() {}

        @Override
        public void end() {}
      };

  private final ColumnReader reader;
  private final ParquetValues values;
  private final int present;

  /**
   * Whether every page is coded by a dictionary, so that each entry needs reading only once in a
   * batch.
   */
  private final boolean coded;

  /** For each entry, 1 more than its first row in the batch. */
  private int[] firstRows = new int[64];

  ParquetCells(ColumnReader reader, ParquetValues values, boolean coded) {
    this.reader = reader;
    this.values = values;
    this.present = reader.getDescriptor().getMaxDefinitionLevel();
    this.coded = coded;
  }

  void next(RowSink sink) {
    if (reader.getCurrentDefinitionLevel() == present) {
      values.put(reader, sink);
    } else {
      sink.missing(values.column);
    }
    reader.consume();
  }

  /** Sets the first reserved rows. */
  void next(ChunkBuilder builder, int count) {
    Arrays.fill(firstRows, 0);
    for (int row = 0; row < count; row++) {
      builder.seek(row);
      int earlier =
          coded && reader.getCurrentDefinitionLevel() == present
              ? firstRow(reader.getCurrentValueDictionaryID(), row)
              : row;
      if (earlier == row) {
        next(builder);
      } else {
        builder.repeat(values.column, earlier);
        reader.consume();
      }
    }
  }

  private int firstRow(int entry, int row) {
    if (entry >= firstRows.length) {
      firstRows = Arrays.copyOf(firstRows, 2 * entry);
    }
    if (firstRows[entry] == 0) {
      firstRows[entry] = row + 1;
    }
    return firstRows[entry] - 1;
  }
}
