package io.puck.spark.store;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/**
 * A file of consecutive draws of one chain: little-endian doubles, a column after another. It has
 * no frame of its own: its checksum and its version are in the checkpoint that lists it.
 */
public record Segment(String file, int rows, int checksum) implements Serializable {
  static Segment put(Folder folder, String file, Columns draws, int width, int row, int rows) {
    CRC32C sum = new CRC32C();
    byte[] bytes = new byte[rows * Double.BYTES];
    folder.put(
        file,
        raw -> {
          OutputStream out = new BufferedOutputStream(new CheckedOutputStream(raw, sum), 1 << 16);
          draws.forEach(
              width,
              row,
              rows,
              (column, values) -> {
                doubles(bytes).put(values);
                out.write(bytes);
              });
          out.flush();
        });
    return new Segment(file, rows, (int) sum.getValue());
  }

  boolean isIntact(Folder folder) {
    CRC32C sum = new CRC32C();
    try {
      folder.open(
          file, in -> new CheckedInputStream(in, sum).transferTo(OutputStream.nullOutputStream()));
    } catch (UncheckedIOException e) {
      return false;
    }
    return (int) sum.getValue() == checksum;
  }

  void write(ByteWriter out) {
    out.text(file).integer(rows).integer(checksum);
  }

  static Segment read(ByteReader in) {
    return new Segment(in.text(), in.integer(), in.integer());
  }

  /** The draws of some segments, end to end. */
  static Columns join(Folder folder, List<Segment> segments) {
    return (column, width, row, height) -> {
      double[][] values = new double[width][height];
      int start = -row;
      for (Segment segment : segments) {
        segment.copy(folder, column, start, values);
        start += segment.rows;
      }
      return values;
    };
  }

  /** Copies what overlaps the arrays, in which its own first row would be at {@code start}. */
  private void copy(Folder folder, int column, int start, double[][] values) {
    int from = Math.max(0, start);
    int count = Math.min(values[0].length, start + rows) - from;
    if (count > 0) {
      byte[] bytes = new byte[count * Double.BYTES];
      folder.open(
          file,
          in -> {
            for (int j = 0; j < values.length; j++) {
              in.seek(((long) (column + j) * rows + from - start) * Double.BYTES);
              in.readFully(bytes);
              doubles(bytes).get(values[j], from, count);
            }
            return true;
          });
    }
  }

  private static DoubleBuffer doubles(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
