package io.puck.regression.design;

import io.puck.model.density.Spelling;
import io.puck.regression.formula.Expression;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Fault;
import io.puck.table.Slice;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Evaluates variables on a chunk's complete rows, and keeps the first row that is at fault. */
final class CheckedRows {
  /** Sums of squares of values up to this size do not overflow. */
  private static final double LARGEST = 1e140;

  private final Chunk chunk;
  private final Variables variables;
  private final int[] rows;
  private int faultAt = Integer.MAX_VALUE;
  private @Nullable Fault fault;

  CheckedRows(Chunk chunk, Variables variables) {
    this.chunk = chunk;
    this.variables = variables;
    this.rows = chunk.completeRows();
  }

  /** A numeric variable, or the 0 and 1 of a two-level text column. The array is the caller's. */
  double[] values(Expression variable) {
    Column factor = variables.factor(variable);
    if (factor != null
        && (factor.type() == Column.Type.TEXT || variable instanceof Expression.AsFactor)) {
      return categories(factor);
    }
    return finite(variables.numbers(variable, chunk), variable.label(), variable.columns()).clone();
  }

  double[] product(Part part) {
    return finite(part.product(variables, chunk), part.label(), part.columns());
  }

  int[] select(int[] codes) {
    return Slice.select(codes, rows);
  }

  /** Blames the complete row at position {@code i}, unless an earlier one is at fault. */
  void blame(int i, Supplier<String> message) {
    if (i < faultAt) {
      faultAt = i;
      fault = chunk.fault(rows[i], message.get());
    }
  }

  int[] rows() {
    return rows;
  }

  Optional<Fault> fault() {
    return Optional.ofNullable(fault);
  }

  /** A column's position among its levels, from 0. */
  double[] categories(Column column) {
    return Arrays.stream(select(column.codes(chunk))).asDoubleStream().toArray();
  }

  /** A variable that may be infinite. */
  double[] bounds(Expression variable) {
    double[] all = variables.numbers(variable, chunk);
    finite(
        Arrays.stream(all).map(x -> Double.isInfinite(x) ? 0 : x).toArray(),
        variable.label(),
        variable.columns());
    return Slice.select(all, rows);
  }

  /** A number from each word of a column that is text, and otherwise the variable's values. */
  double[] parsed(Expression variable, ToDoubleFunction<String> parser) {
    Column factor = variables.factor(variable);
    return factor != null && factor.type() == Column.Type.TEXT
        ? Slice.select(factor.parse(chunk, parser), rows)
        : values(variable);
  }

  /** Each row's coefficient in a part, or {@code none}. */
  int[] codes(Part part, int none) {
    part.factors().stream()
        .map(Part.Factor::variable)
        .filter(Expression::isLogical)
        .forEach(this::values);
    return select(part.codes(variables, chunk, none));
  }

  /** Blames the first row that holds what the training data did not. */
  void requireFamiliar(Column column) {
    IntPredicate misfits = column.misfits(chunk);
    IntStream.range(0, rows.length)
        .filter(i -> misfits.test(rows[i]))
        .findFirst()
        .ifPresent(
            i ->
                blame(
                    i,
                    () ->
                        "column '"
                            + column.name()
                            + "' holds "
                            + Cells.quote(column.labels(chunk, new int[] {rows[i]})[0])
                            + (column.hasLevels()
                                ? ", which the training data did not. Its levels are: "
                                    + Spelling.list(column.levels())
                                    + "."
                                : ", which is not a "
                                    + (column.type() == Column.Type.NUMERIC
                                        ? "number."
                                        : "date such as 2024-01-31."))));
  }

  private double[] finite(double[] all, String label, Stream<String> columns) {
    double[] values = Slice.select(all, rows);
    for (int i = 0; i < values.length; i++) {
      double value = values[i];
      int row = rows[i];
      if (!(Math.abs(value) <= LARGEST)) {
        String what =
            Double.isNaN(value)
                ? "undefined"
                : Double.isInfinite(value) ? "infinite" : "too large to compute with";
        blame(
            i,
            () ->
                label
                    + " is "
                    + what
                    + " ("
                    + columns.map(name -> cell(name, row)).collect(Collectors.joining(", "))
                    + "). Correct or remove the row"
                    + (label.contains("as.Date(")
                        ? ", or give the dates' format, as in as.Date(x, \"%d/%m/%Y\")."
                        : "."));
        break;
      }
    }
    return values;
  }

  private String cell(String column, int row) {
    return column
        + " = "
        + variables.named(List.of(column)).get(0).labels(chunk, new int[] {row})[0];
  }
}
