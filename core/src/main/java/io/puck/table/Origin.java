package io.puck.table;

import java.io.Serializable;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/** Where a chunk came from. */
public final class Origin implements Serializable {
  private static final long serialVersionUID = 1;

  /** The origin of rows that come from a query, not straight from a file. */
  public static final Origin QUERY = new Origin("", 0, 0, null, null);

  /** File order, which does not depend on how splits were packed into partitions. */
  public static final Comparator<Origin> FILE_ORDER =
      Comparator.<Origin, String>comparing(origin -> origin.file)
          .thenComparingLong(origin -> origin.splitStart);

  final String file;
  final long splitStart;

  /** The lines of text that the chunk took up, blank lines and header included. */
  final int lines;

  /** What stopped the reader after the chunk's last row. */
  final @Nullable Fault fault;

  /** The first row that was read, but may not be what its writer meant. */
  final @Nullable Fault doubt;

  /** For an excerpt, the rows and lines of the file before the chunk that it is from; else -1. */
  private final long rowsBefore;

  private final long linesBefore;

  public Origin(
      String file, long splitStart, int lines, @Nullable Fault fault, @Nullable Fault doubt) {
    this(file, splitStart, lines, fault, doubt, new Places.Offset(-1, -1));
  }

  private Origin(
      String file,
      long splitStart,
      int lines,
      @Nullable Fault fault,
      @Nullable Fault doubt,
      Places.Offset offset) {
    this.doubt = doubt;
    this.rowsBefore = offset.rows();
    this.linesBefore = offset.lines();
    this.file = file;
    this.splitStart = splitStart;
    this.lines = lines;
    this.fault = fault;
  }

  /** That of an excerpt from the chunk, which is so far into its file. */
  Origin at(Places.Offset offset) {
    return new Origin(file, splitStart, 0, null, null, offset);
  }

  public String file() {
    return file;
  }

  public @Nullable Fault fault() {
    return fault;
  }

  Places.@Nullable Offset offset() {
    return rowsBefore < 0 ? null : new Places.Offset(rowsBefore, linesBefore);
  }
}
