package io.puck.table;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The columns that a model reads.
 *
 * @param factors get levels whatever they hold
 * @param labels only name groups or are read as dates, and so may have any number of values
 */
public record Needs(List<String> columns, Set<String> factors, Set<String> labels)
    implements Serializable {
  public static Needs of(List<String> columns) {
    return new Needs(columns, Set.of(), Set.of());
  }

  /** With one more column at the end, which names groups. */
  public Needs withLabel(String column) {
    return new Needs(
        Stream.concat(columns.stream(), Stream.of(column)).toList(),
        factors,
        Stream.concat(labels.stream(), Stream.of(column)).collect(Collectors.toSet()));
  }
}
