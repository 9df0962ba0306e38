package io.puck.regression.formula;

import io.puck.math.Vectors;
import java.util.Arrays;
import java.util.function.Function;

/** Works out an expression's arithmetic and logic, element by element. NaN stays NaN. */
public final class Evaluation {
  private Evaluation() {}

  /**
   * The caller must not change the result, which may be one of the arrays given.
   *
   * @param given the values of what arithmetic cannot tell: a name, a date, a match or a scale
   */
  public static double[] of(
      Expression expression, int length, Function<Expression, double[]> given) {
    if (expression instanceof Expression.Name
        || expression instanceof Expression.AsDate
        || expression instanceof Expression.Match
        || expression.isCall(Expression.Operation.SCALE)) {
      return given.apply(expression);
    }
    double[][] x =
        expression.operands().stream()
            .map(each -> of(each, length, given))
            .toArray(double[][]::new);
    if (expression instanceof Expression.Call call) {
      return apply(call.operation(), x[0]);
    }
    double[] result = new double[length];
    if (expression instanceof Expression.Arithmetic arithmetic) {
      Arrays.setAll(result, i -> apply(arithmetic.operator(), x[0][i], x[1][i]));
    } else if (expression instanceof Expression.Comparison comparison) {
      Arrays.setAll(
          result,
          i ->
              Double.isNaN(x[0][i]) || Double.isNaN(x[1][i])
                  ? Double.NaN
                  : holds(comparison.operator(), x[0][i], x[1][i]) ? 1 : 0);
    } else if (expression instanceof Expression.IfElse) {
      Arrays.setAll(result, i -> Double.isNaN(x[0][i]) ? Double.NaN : x[x[0][i] != 0 ? 1 : 2][i]);
    } else {
      Arrays.fill(
          result,
          expression instanceof Expression.Constant constant
              ? constant.value()
              : expression.equals(new Expression.Truth(false)) ? 0 : 1);
    }
    return result;
  }

  private static boolean holds(String operator, double a, double b) {
    return switch (operator) {
      case "<" -> a < b;
      case "<=" -> a <= b;
      case ">" -> a > b;
      case ">=" -> a >= b;
      case "==" -> a == b;
      case "!=" -> a != b;
      case "&" -> a != 0 && b != 0;
      default -> a != 0 || b != 0;
    };
  }

  private static double[] apply(Expression.Operation operation, double[] operand) {
    return switch (operation) {
      case GROUP, IDENTITY, OFFSET, SCALE -> operand;
      case LOG1P -> Vectors.map(operand, Math::log1p);
      case ABS -> Vectors.map(operand, Math::abs);
      case NOT -> Vectors.map(operand, x -> Double.isNaN(x) ? x : x == 0 ? 1 : 0);
      case NEGATE -> Vectors.map(operand, x -> -x);
      case LOG -> Vectors.map(operand, Math::log);
      case SQRT -> Vectors.map(operand, Math::sqrt);
      case EXP -> Vectors.map(operand, Math::exp);
      case PLOGIS -> Vectors.map(operand, x -> 1 / (1 + Math.exp(-x)));
    };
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
}
