package io.puck.table;

import java.util.List;
import java.util.Set;

/** Somewhere to read a table from. */
public interface Source {
  List<String> columns();

  /** Those that only number the rows, which a formula's dot leaves out. */
  default Set<String> rowNames() {
    return Set.of();
  }

  /** Those whose type is text, in a source that has types for its numbers. */
  default Set<String> strings() {
    return Set.of();
  }

  /** What was guessed about the files, once they have been read. */
  default List<String> warnings() {
    return List.of();
  }

  /** What might explain a column that is not found, with a space before it. */
  default String hint() {
    return "";
  }

  /**
   * Reads the named columns, in that order.
   *
   * @param asText the columns whose numbers must keep their spelling too
   */
  Chunks read(List<String> columns, Set<String> asText);
}
