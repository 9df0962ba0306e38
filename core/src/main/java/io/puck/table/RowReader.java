package io.puck.table;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads a file, or a split of one, a row at a time. */
public interface RowReader extends Closeable {
  /**
   * Sets each of the next row's cells that the file has, or returns false at the end.
   *
   * @throws BadRowException if the row cannot be read, nor any after it
   */
  boolean next(RowSink sink) throws IOException;

  /** Whether {@link #nextRows} is on offer. Such a format has no lines and no doubts. */
  default boolean isColumnar() {
    return false;
  }

  /**
   * Sets the cells of the builder's next rows, a column at a time, and returns how many rows; 0 at
   * the end.
   *
   * @throws BadRowException if one of them cannot be read
   */
  default int nextRows(ChunkBuilder builder) throws IOException {
    throw new UnsupportedOperationException("This format is read by rows");
  }

  /**
   * The line breaks before the latest row or fault, or at the end all of them; -1 in a format that
   * has no lines.
   */
  default long line() {
    return -1;
  }

  /** Why the latest row may not be what its writer meant. */
  default @Nullable String doubt() {
    return null;
  }

  /** Its message follows the row's place. */
  final class BadRowException extends IOException {
    private static final long serialVersionUID = 1;

    public BadRowException(String message) {
      super(message);
    }
  }
}
