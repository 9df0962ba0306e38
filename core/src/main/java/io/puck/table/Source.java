package io.puck.table;

import java.util.List;
import java.util.Set;

/** Somewhere to read a table from. */
public interface Source {
  List<String> columns();

  /**
   * Reads the named columns, in that order.
   *
   * @param asText the columns whose numbers must keep their spelling too
   */
  Chunks read(List<String> columns, Set<String> asText);
}
