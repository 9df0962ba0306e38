package io.puck.stan.data;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.stan.runtime.Declared;
import io.puck.stan.syntax.Type;
import io.puck.table.Column;
import io.puck.table.ColumnData;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Binds a table's columns to a program's data variables by name.
 *
 * <p>A vector or array takes the column of its name. A matrix, or an array of two dimensions, takes
 * columns numbered from 1, such as X_1 and X_2. Text becomes codes from 1, in the order of its
 * levels. An int that is a size of such a variable, or the upper bound of codes, gets its value
 * from the table.
 */
@SuppressWarnings("serial") // Its collections are all serializable.
public final class TableBinding implements Serializable {
  private static final long serialVersionUID = 1;

  private static final List<String> NUMBERINGS = List.of("%s_%d", "%s.%d", "%s[%d]", "%s%d");

  private final List<Declared> variables;
  private final Map<Declared, List<String>> columns = new LinkedHashMap<>();

  /** Variables that {@code given} has a value for are left alone. */
  public TableBinding(List<Declared> variables, List<String> available, StanValues given) {
    this.variables = variables;
    Set<String> names = new HashSet<>(available);
    for (Declared variable : variables) {
      List<String> found =
          variable.type().rank() == 2 ? numbered(variable.name(), names) : List.of();
      if (variable.type().rank() == 1 && names.contains(variable.name())) {
        found = List.of(variable.name());
      }
      if (!found.isEmpty() && given.names().contains(variable.name())) {
        throw new BadInputException(
            "'"
                + variable.name()
                + "' is both in the table and among the --constants. Remove one.");
      }
      if (!found.isEmpty()) {
        columns.put(variable, found);
      }
    }
    if (columns.isEmpty()) {
      throw new BadInputException(
          "No column of the table is named after a vector or array of the data block. The columns"
              + " are: "
              + Spelling.list(available)
              + ".");
    }
    requireAll(available, given);
  }

  private static List<String> numbered(String name, Set<String> available) {
    return NUMBERINGS.stream()
        .map(
            format ->
                Stream.iterate(1, k -> k + 1)
                    .map(k -> String.format(Locale.ROOT, format, name, k))
                    .takeWhile(available::contains)
                    .toList())
        .filter(found -> !found.isEmpty())
        .findFirst()
        .orElse(List.of());
  }

  private void requireAll(List<String> available, StanValues given) {
    for (Declared variable : variables) {
      boolean perRow =
          variable.type().rank() == 1
              && columns.keySet().stream()
                  .anyMatch(
                      bound ->
                          !variable.sizeNames().get(0).isEmpty()
                              && bound.sizeNames().get(0).equals(variable.sizeNames().get(0)));
      if (perRow && !columns.containsKey(variable) && !given.names().contains(variable.name())) {
        throw variable
            .place()
            .error(
                "the table has no column '" + variable.name() + "'.",
                Spelling.suggest(variable.name(), available));
      }
    }
  }

  /** The columns to read. */
  public List<String> columns() {
    return columns.values().stream().flatMap(List::stream).distinct().toList();
  }

  /** Adds the table's values, and returns what the user should know of them. */
  public List<String> bind(Table table, StanValues into) {
    ColumnData data = ColumnData.gather(table);
    List<String> notes = new ArrayList<>();
    columns.forEach(
        (variable, names) -> {
          double[] values = new double[Math.multiplyExact(data.rows(), names.size())];
          for (int j = 0; j < names.size(); j++) {
            double[] column =
                column(
                    variable, requireNonNull(table.columns().get(names.get(j))), data, into, notes);
            for (int i = 0; i < column.length; i++) {
              values[i * names.size() + j] = column[i];
            }
          }
          int[] dims = Arrays.copyOf(new int[] {data.rows(), names.size()}, variable.type().rank());
          into.values.put(
              variable.name(),
              new Supplied("the table, column " + Spelling.list(names), dims, values, ""));
          for (int d = 0; d < dims.length; d++) {
            infer(variable.sizeNames().get(d), dims[d], into, notes);
          }
        });
    return notes;
  }

  private double[] column(
      Declared variable, Column column, ColumnData data, StanValues into, List<String> notes) {
    if (column.type() != Column.Type.TEXT) {
      return data.numbers(column.name());
    }
    if (!variable.type().equals(Type.INT.array())) {
      throw variable
          .place()
          .error(
              "column '"
                  + column.name()
                  + "' holds text, which only an array of ints can take, as codes.");
    }
    List<String> levels = column.levels();
    notes.add(
        "'"
            + variable.name()
            + "' has the codes "
            + Spelling.list(
                IntStream.range(0, levels.size())
                    .mapToObj(i -> (i + 1) + " = " + levels.get(i))
                    .toList())
            + ".");
    infer(variable.upperName(), levels.size(), into, notes);
    return Arrays.stream(data.codes(column.name())).mapToDouble(code -> code + 1).toArray();
  }

  private void infer(String name, int value, StanValues into, List<String> notes) {
    boolean isSize =
        variables.stream()
            .anyMatch(variable -> variable.name().equals(name) && variable.type().equals(Type.INT));
    if (isSize && into.values.putIfAbsent(name, Supplied.scalar("the table", value)) == null) {
      notes.add("From the table, " + name + " = " + value + ".");
    }
  }
}
