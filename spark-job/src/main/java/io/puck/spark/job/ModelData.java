package io.puck.spark.job;

import io.puck.model.BadInputException;
import io.puck.spark.input.SparkSource;
import io.puck.table.Needs;
import io.puck.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A model's data, read far enough to be told from any others. */
record ModelData(ModelSpec.Binding binding, Optional<Table> table, Map<String, Object> inventory)
    implements AutoCloseable {
  static ModelData of(ModelSpec spec, @Nullable SparkSource given, Configuration files) {
    try {
      if (given == null) {
        return new ModelData(spec.bind(Optional.empty(), files), Optional.empty(), Map.of());
      }
      ModelSpec.Binding binding = spec.bind(Optional.of(spec.visible(given)), files);
      return of(binding, given, binding.needs());
    } catch (BadInputException e) {
      throw given != null
              && String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT).contains("no column")
          ? new BadInputException(e.getMessage() + given.hint())
          : e;
    }
  }

  static ModelData of(ModelSpec.Binding binding, SparkSource source, Needs needs) {
    Table table = Table.read(source, needs);
    return new ModelData(binding, Optional.of(table), source.inventory(table.rowsByFile()));
  }

  List<String> names() {
    return binding.names();
  }

  String fingerprint() {
    return Stream.concat(table.map(Table::fingerprint).stream(), binding.fingerprint().stream())
        .collect(Collectors.joining("-"));
  }

  /**
   * The order of the rows, where that may give the variables their meaning. A formula's never does.
   */
  String order(ModelSpec spec) {
    return table.filter(each -> !(spec instanceof FormulaSpec)).map(Table::order).orElse("");
  }

  int rows() {
    return table.map(Table::rows).orElse(0);
  }

  long dropped() {
    return table.map(each -> each.rowsRead() - each.rows()).orElse(0L);
  }

  @Override
  public void close() {
    table.ifPresent(Table::close);
  }
}
