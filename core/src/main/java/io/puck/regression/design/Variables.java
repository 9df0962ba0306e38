package io.puck.regression.design;

import static java.util.Objects.requireNonNull;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.formula.Evaluation;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Expression.Call;
import io.puck.regression.formula.Expression.Name;
import io.puck.regression.formula.Expression.Operation;
import io.puck.regression.formula.Expression.Poly;
import io.puck.regression.formula.Formula;
import io.puck.regression.smooth.Histogram;
import io.puck.regression.smooth.SmoothBasis;
import io.puck.regression.smooth.Splines;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Dates;
import io.puck.table.Levels;
import io.puck.table.Slice;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Evaluates a formula's variables on any chunk, with the training data's levels and constants. */
record Variables(
    Map<String, Column> columns, Map<Expression, Basis> bases, Map<Expression, Splines> smooths)
    implements Serializable {

  /**
   * Finds the constants of each {@code scale} and {@code poly}, one pass for each degree. As in
   * brms, they come from every row where the operand is present, complete or not.
   */
  static Variables calibrate(Formula formula, Table table) {
    Variables variables =
        new Variables(new HashMap<>(table.columns()), new HashMap<>(), new HashMap<>());
    formula.variables().forEach(variables::requireNumericOperands);
    while (true) {
      List<Expression> ready =
          formula
              .variables()
              .flatMap(Expression::walk)
              .distinct()
              .filter(
                  each ->
                      variables.isPending(each)
                          && each.operands().get(0).walk().noneMatch(variables::isPending))
              .toList();
      if (ready.isEmpty()) {
        formula
            .variables()
            .filter(Expression.Smooth.class::isInstance)
            .forEach(
                each ->
                    variables.smooths.put(each, variables.smooth((Expression.Smooth) each, table)));
        return variables;
      }
      List<Basis.Sums[]> sums =
          table.map(
              chunk ->
                  ready.stream()
                      .map(
                          each ->
                              variables
                                  .basis(each)
                                  .sums(variables.numbers(each.operands().get(0), chunk)))
                      .toArray(Basis.Sums[]::new));
      for (int i = 0; i < ready.size(); i++) {
        int at = i;
        Expression each = ready.get(i);
        Basis.Sums total =
            sums.stream().map(chunk -> chunk[at]).reduce(Basis.Sums::plus).orElseThrow();
        variables.bases.put(
            each, variables.basis(each).extend(total).orElseThrow(() -> tooFewValues(each)));
      }
    }
  }

  private Splines smooth(Expression.Smooth smooth, Table table) {
    if (smooth.by() != null && factor(smooth.by()) == null) {
      throw new BadInputException(
          "In "
              + smooth.label()
              + ", by must be a factor. For a curve for each value, write by = factor("
              + smooth.by().label()
              + ").");
    }
    Histogram data =
        Histogram.of(
            table, chunk -> Slice.select(numbers(smooth.operand(), chunk), chunk.completeRows()));
    if (data.distinct().length < smooth.size()) {
      throw new BadInputException(
          smooth.label()
              + " needs at least k distinct, finite values, and has "
              + data.distinct().length
              + ". Give a smaller k.");
    }
    Splines splines = SmoothBasis.of(data, smooth.size(), smooth.cyclic());
    if (!splines.arrays().stream().allMatch(Vectors::isFinite)) {
      throw new BadInputException(
          "The values in "
              + smooth.label()
              + " are too unevenly spread for its basis. Give a smaller k, or take their log.");
    }
    return splines;
  }

  /** With its ordered levels, or with every whole number from its least to its largest. */
  Column steps(Expression.Monotonic term) {
    Column column = withLevels(term.operand(), false);
    if (term.operand().levels().isEmpty()) {
      double[] values = column.levels().stream().mapToDouble(Cells::number).toArray();
      double steps = values[values.length - 1] - values[0];
      if (!Arrays.stream(values).allMatch(x -> x == Math.rint(x)) || !(steps < Column.MAX_LEVELS)) {
        throw new BadInputException(
            term.label()
                + " needs whole numbers less than "
                + Column.MAX_LEVELS
                + " apart, or levels in order, as in mo(ordered("
                + column.name()
                + ", levels = c(\"low\", \"high\"))).");
      }
      column =
          new Column(
              column.name(),
              column.index(),
              column.type(),
              IntStream.rangeClosed(0, (int) steps)
                  .mapToObj(k -> Cells.show(values[0] + k))
                  .toList());
    }
    if (column.levels().size() < 2) {
      throw new BadInputException(term.label() + " needs at least two values.");
    }
    return column;
  }

  List<Column> named(List<String> names) {
    return names.stream().map(name -> column(new Name(name))).toList();
  }

  /** The column behind a variable that is a factor; null for a numeric variable. */
  @Nullable Column factor(Expression variable) {
    if (variable instanceof Expression.AsFactor factor) {
      return withLevels(factor, false);
    }
    if (variable.isLogical()) {
      return new Column(variable.label(), -1, Column.Type.LOGICAL, List.of("FALSE", "TRUE"));
    }
    return variable instanceof Name name && !column(name).type().isNumeric() ? column(name) : null;
  }

  /** With its levels in the order given. Any that no row has are left out, unless {@code all}. */
  Column withLevels(Expression.AsFactor factor, boolean all) {
    Column column = column(factor.column());
    Levels known = new Levels(column.levels());
    List<String> levels = new ArrayList<>(factor.levels().isEmpty() ? column.levels() : List.of());
    for (String level : factor.levels()) {
      if (known.find(level) >= 0 || all) {
        levels.add(known.find(level) >= 0 ? column.levels().get(known.find(level)) : level);
      }
    }
    for (String level : column.levels()) {
      if (Collections.frequency(levels, level) != 1) {
        throw new BadInputException(
            "Column '"
                + column.name()
                + "' holds "
                + Cells.quote(level)
                + ", which "
                + factor.label()
                + " must list once.");
      }
    }
    if (factor.reference() != null) {
      int first = new Levels(levels).find(factor.reference());
      if (first < 0) {
        throw new BadInputException(
            "Column '"
                + column.name()
                + "' has no level "
                + Cells.quote(factor.reference())
                + ". "
                + Spelling.suggest(factor.reference(), levels));
      }
      levels.add(0, levels.remove(first));
    }
    return new Column(column.name(), column.index(), column.type(), List.copyOf(levels));
  }

  /** The position of each row among a factor's levels; negative if it has none. */
  int[] codes(Expression variable, Chunk chunk) {
    return variable.isLogical()
        ? Arrays.stream(numbers(variable, chunk))
            .mapToInt(x -> Double.isNaN(x) ? -1 : (int) x)
            .toArray()
        : (variable instanceof Expression.Monotonic term
                ? steps(term)
                : requireNonNull(factor(variable)))
            .codes(chunk);
  }

  /** One column of a numeric variable, in every row. The caller must not change the array. */
  double[] numbers(Expression variable, int column, Chunk chunk) {
    if (variable instanceof Expression.Smooth smooth) {
      Splines splines = requireNonNull(smooths.get(smooth));
      return Vectors.map(numbers(smooth.operand(), chunk), x -> splines.at(column, x));
    }
    if (variable instanceof Poly poly) {
      Basis basis = basis(poly);
      return Vectors.map(numbers(poly.operand(), chunk), x -> basis.normalised(column + 1, x));
    }
    return numbers(variable, chunk);
  }

  double[] numbers(Expression expression, Chunk chunk) {
    return Evaluation.of(expression, chunk.rows(), each -> read(each, chunk));
  }

  private double[] read(Expression expression, Chunk chunk) {
    if (expression instanceof Expression.AsDate date) {
      return column(date.text())
          .parse(chunk, date.format().isEmpty() ? Dates::days : Dates.reader(date.format()));
    }
    if (expression instanceof Expression.Match match) {
      Column column = column(match.column());
      return column.parse(
          chunk, word -> column.isSame(word, match.text()) != match.negated() ? 1 : 0);
    }
    return expression instanceof Call scale
        ? Vectors.map(numbers(scale.operand(), chunk), basis(scale)::standardised)
        : column((Name) expression).numbers(chunk);
  }

  /** Refuses a text column where a number is needed. */
  void requireNumeric(Expression expression, String use) {
    if (expression instanceof Name name && column(name).type() == Column.Type.TEXT) {
      throw new BadInputException(
          "Column '"
              + name.column()
              + "' holds text, such as "
              + Cells.quote(column(name).levels().get(0))
              + ", but "
              + use
              + " needs numbers.");
    }
  }

  private void requireNumericOperands(Expression variable) {
    variable
        .walk()
        .filter(each -> !(each instanceof Expression.AsFactor || each instanceof Expression.Match))
        .flatMap(each -> each.operands().stream().limit(each.isSpecial() ? 1 : Long.MAX_VALUE))
        .forEach(operand -> requireNumeric(operand, variable.label()));
  }

  private Column column(Name name) {
    return requireNonNull(columns.get(name.column()));
  }

  private Basis basis(Expression expression) {
    return bases.getOrDefault(expression, Basis.EMPTY);
  }

  private boolean isPending(Expression expression) {
    return degree(expression) > 0 && basis(expression).degree() < degree(expression);
  }

  private static int degree(Expression expression) {
    return expression instanceof Poly poly
        ? poly.degree()
        : expression.isCall(Operation.SCALE) ? 1 : 0;
  }

  private static BadInputException tooFewValues(Expression expression) {
    return new BadInputException(
        expression.label()
            + " needs at least "
            + (degree(expression) + 1)
            + " distinct, finite values of "
            + expression.operands().get(0).label()
            + ", of a size that can be squared.");
  }
}
