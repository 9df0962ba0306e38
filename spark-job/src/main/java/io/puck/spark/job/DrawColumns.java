package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.spark.store.DrawsTable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The names of the columns of a model's draws. */
final class DrawColumns {
  private DrawColumns() {}

  /**
   * Refuses a name that is there twice, or among the {@code others} that the table of draws will
   * have.
   */
  static List<String> of(Target target, List<String> others) {
    List<String> columns =
        Stream.concat(Chain.STATISTICS.stream(), target.outputNames().stream()).toList();
    Set<String> taken = new HashSet<>(DrawsTable.INDEX);
    for (String name : Stream.concat(others.stream(), columns.stream()).toList()) {
      if (!taken.add(name)) {
        throw new BadInputException(
            "Two columns of the draws would both be named '"
                + name
                + "'. Rename a column, level or parameter.");
      }
    }
    return columns;
  }

  /** A warning, if two names differ only in case. */
  static List<String> lookAlikes(List<String> columns) {
    Map<String, String> byLowerCase = new HashMap<>();
    for (String name : columns) {
      String twin = byLowerCase.putIfAbsent(name.toLowerCase(Locale.ROOT), name);
      if (twin != null) {
        return List.of(
            "'"
                + twin
                + "' and '"
                + name
                + "' differ only in case, so Spark needs spark.sql.caseSensitive=true to read the"
                + " draws.");
      }
    }
    return List.of();
  }
}
