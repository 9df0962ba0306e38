package io.puck.table;

import io.puck.model.BadInputException;
import java.io.Serializable;
import java.util.List;

/** Turns a place within a chunk into one that the user can look up. */
final class Places {
  private Places() {}

  /** The rows and the lines before a chunk in its file. */
  record Offset(long rows, long lines) implements Serializable {}

  static Offset[] offsets(List<Census> censuses) {
    Offset[] offsets = new Offset[censuses.size()];
    for (int i = 0; i < offsets.length; i++) {
      Origin origin = censuses.get(i).origin();
      Census last = censuses.get(Math.max(0, i - 1));
      offsets[i] =
          origin.offset() != null
              ? origin.offset()
              : i > 0 && last.origin().file.equals(origin.file)
                  ? new Offset(
                      offsets[i - 1].rows + last.rows(), offsets[i - 1].lines + last.origin().lines)
                  : new Offset(0, 0);
    }
    return offsets;
  }

  /** The row of data, counted from 1 within its file, and its line if the file is text. */
  static String describe(List<Census> censuses, int chunk, Fault fault) {
    String file = censuses.get(chunk).origin().file;
    Offset offset = offsets(censuses)[chunk];
    return (file.isEmpty() ? "" : file + ", ")
        + "row "
        + (offset.rows + fault.row + 1)
        + (fault.line < 0 ? "" : " (line " + (offset.lines + fault.line + 1) + ")");
  }

  static BadInputException error(List<Census> censuses, int chunk, Fault fault) {
    return new BadInputException("In " + describe(censuses, chunk, fault) + ": " + fault.message);
  }
}
