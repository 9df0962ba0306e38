package io.puck.table;

import io.puck.model.BadInputException;
import java.util.List;

/** Turns a place within a chunk into one that the user can look up. */
final class Places {
  private Places() {}

  /** The row of data, counted from 1 within its file, and its line if the file is text. */
  static String describe(List<Census> censuses, int chunk, Fault fault) {
    String file = censuses.get(chunk).origin().file;
    long row = fault.row + 1L;
    long line = fault.line + 1L;
    for (int i = chunk - 1; i >= 0 && censuses.get(i).origin().file.equals(file); i--) {
      row += censuses.get(i).rows();
      line += censuses.get(i).origin().lines;
    }
    return (file.isEmpty() ? "" : file + ", ")
        + "row "
        + row
        + (fault.line < 0 ? "" : " (line " + line + ")");
  }

  static BadInputException error(List<Census> censuses, int chunk, Fault fault) {
    return new BadInputException("In " + describe(censuses, chunk, fault) + ": " + fault.message);
  }
}
