package io.puck.regression.formula;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A variable of a formula: a column, or something computed from columns row by row. */
public sealed interface Expression extends Serializable {
  /** The text as R would print it, less spaces. Two variables are the same if this is. */
  String label();

  default List<Expression> operands() {
    return List.of();
  }

  /** This expression and all within it, innermost first. */
  default Stream<Expression> walk() {
    return Stream.concat(operands().stream().flatMap(Expression::walk), Stream.of(this));
  }

  /** The columns that it reads. */
  default Stream<String> columns() {
    return walk()
        .flatMap(
            each ->
                Stream.ofNullable(
                    each instanceof AsDate date
                        ? date.text()
                        : each instanceof Name name ? name : null))
        .map(Name::column)
        .distinct();
  }

  /** A column. */
  record Name(String column) implements Expression {
    @Override
    public String label() {
      return Token.PLAIN_NAME.matcher(column).matches() ? column : "`" + column + "`";
    }
  }

  /** A number. */
  record Constant(double value) implements Expression {
    /** R prints whichever of the fixed and scientific forms is shorter. */
    @Override
    public String label() {
      BigDecimal rounded = new BigDecimal(value, new MathContext(15)).stripTrailingZeros();
      String scientific =
          String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded);
      String fixed = rounded.toPlainString();
      return fixed.length() <= scientific.length() ? fixed : scientific;
    }
  }

  /** One of {@code + - * / ^}. */
  record Arithmetic(char operator, Expression left, Expression right) implements Expression {
    @Override
    public String label() {
      return left.label() + operator + right.label();
    }

    @Override
    public List<Expression> operands() {
      return List.of(left, right);
    }
  }

  /** An operation on one operand. */
  record Call(Operation operation, Expression operand) implements Expression {
    @Override
    public String label() {
      return operation.prefix + operand.label() + (operation.prefix.endsWith("(") ? ")" : "");
    }

    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }
  }

  /** Orthogonal polynomials of degrees 1 to {@code degree}, a column for each. */
  record Poly(Expression operand, int degree, boolean degreeNamed) implements Expression {
    @Override
    public String label() {
      return "poly(" + operand.label() + (degreeNamed ? ",degree=" : ",") + degree + ")";
    }

    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }
  }

  /**
   * The days since 1970 of a column's text, which is no operand, as it is never a number.
   *
   * @param format as R's strptime takes it; empty for the year first
   */
  record AsDate(Name text, String format, boolean formatNamed) implements Expression {
    @Override
    public String label() {
      return "as.Date("
          + text.label()
          + (format.isEmpty() ? "" : (formatNamed ? ",format=\"" : ",\"") + format + "\"")
          + ")";
    }
  }

  /** What a {@link Call} does. */
  enum Operation {
    NEGATE("-"),
    GROUP("("),
    IDENTITY("I("),
    LOG("log("),
    SQRT("sqrt("),
    EXP("exp("),
    SCALE("scale("),
    FACTOR("factor("),
    OFFSET("offset(");

    final String prefix;

    Operation(String prefix) {
      this.prefix = prefix;
    }
  }

  default boolean isCall(Operation operation) {
    return this instanceof Call call && call.operation() == operation;
  }
}
