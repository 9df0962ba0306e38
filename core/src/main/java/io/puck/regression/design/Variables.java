package io.puck.regression.design;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.regression.formula.Expression;
import io.puck.regression.formula.Expression.Arithmetic;
import io.puck.regression.formula.Expression.Call;
import io.puck.regression.formula.Expression.Constant;
import io.puck.regression.formula.Expression.Name;
import io.puck.regression.formula.Expression.Operation;
import io.puck.regression.formula.Expression.Poly;
import io.puck.regression.formula.Formula;
import io.puck.table.Cells;
import io.puck.table.Chunk;
import io.puck.table.Column;
import io.puck.table.Dates;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Evaluates a formula's variables on any chunk, with the training data's levels and constants. */
record Variables(Map<String, Column> columns, Map<Expression, Basis> bases)
    implements Serializable {

  /**
   * Finds the constants of each {@code scale} and {@code poly}, one pass for each degree. As in
   * brms, they come from every row where the operand is present, complete or not.
   */
  static Variables calibrate(Formula formula, Table table) {
    Variables variables = new Variables(new HashMap<>(table.columns()), new HashMap<>());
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

  List<Column> named(List<String> names) {
    return names.stream().map(name -> column(new Name(name))).toList();
  }

  /** The column behind a variable that is a factor; null for a numeric variable. */
  @Nullable Column factor(Expression variable) {
    if (variable.isCall(Operation.FACTOR)) {
      return column((Name) variable.operands().get(0));
    }
    return variable instanceof Name name && !column(name).type().isNumeric() ? column(name) : null;
  }

  /** One column of a numeric variable, in every row. The caller must not change the array. */
  double[] numbers(Expression variable, int column, Chunk chunk) {
    if (variable instanceof Poly poly) {
      Basis basis = basis(poly);
      return map(numbers(poly.operand(), chunk), x -> basis.normalised(column + 1, x));
    }
    return numbers(variable, chunk);
  }

  double[] numbers(Expression expression, Chunk chunk) {
    if (expression instanceof Name name) {
      return column(name).numbers(chunk);
    }
    if (expression instanceof Expression.AsDate date) {
      return column(date.text())
          .parse(chunk, date.format().isEmpty() ? Dates::days : Dates.reader(date.format()));
    }
    if (expression instanceof Constant constant) {
      return map(new double[chunk.rows()], x -> constant.value());
    }
    if (expression instanceof Arithmetic arithmetic) {
      double[] left = numbers(arithmetic.left(), chunk);
      double[] right = numbers(arithmetic.right(), chunk);
      double[] result = new double[left.length];
      Arrays.setAll(result, i -> apply(arithmetic.operator(), left[i], right[i]));
      return result;
    }
    Call call = (Call) expression;
    double[] operand = numbers(call.operand(), chunk);
    return switch (call.operation()) {
      case GROUP, IDENTITY, OFFSET, FACTOR -> operand;
      case NEGATE -> map(operand, x -> -x);
      case LOG -> map(operand, Math::log);
      case SQRT -> map(operand, Math::sqrt);
      case EXP -> map(operand, Math::exp);
      case SCALE -> map(operand, basis(call)::standardised);
    };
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
    if (!variable.isCall(Operation.FACTOR)) {
      variable
          .walk()
          .flatMap(each -> each.operands().stream())
          .forEach(operand -> requireNumeric(operand, variable.label()));
    }
  }

  private static double apply(char operator, double a, double b) {
    return switch (operator) {
      case '+' -> a + b;
      case '-' -> a - b;
      case '*' -> a * b;
      case '/' -> a / b;
      // Not Math.pow, which the JIT rewrites for some exponents.
      default -> b == 2 ? a * a : StrictMath.pow(a, b);
    };
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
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
