package io.puck.table;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The columns that a reader is to give, in their order. */
public final class Projection implements Serializable {
  private static final long serialVersionUID = 1;

  private final String[] columns;
  private final HashMap<String, Integer> positions = new HashMap<>();
  private final boolean[] used;
  private final boolean[] asText;

  /**
   * @param used those that a model reads; the others only pass through, and are never refused
   * @param asText those whose numbers must keep their spelling too
   */
  public Projection(List<String> columns, Collection<String> used, Set<String> asText) {
    Set<String> read = new HashSet<>(used);
    this.columns = columns.toArray(String[]::new);
    this.used = new boolean[columns.size()];
    this.asText = new boolean[columns.size()];
    for (int j = 0; j < columns.size(); j++) {
      positions.put(columns.get(j), j);
      this.used[j] = read.contains(columns.get(j));
      this.asText[j] = asText.contains(columns.get(j));
    }
  }

  public List<String> columns() {
    return List.of(columns);
  }

  /** Negative for a column that is not wanted. */
  public int position(String column) {
    return positions.getOrDefault(column, -1);
  }

  public boolean isUsed(int position) {
    return used[position];
  }

  public boolean isText(int position) {
    return asText[position];
  }
}
