package io.puck.regression.formula;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
      if (Double.isInfinite(value)) {
        return "Inf";
      }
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

  /** The column of ones that {@code 0 + Intercept} stands for. */
  record Ones() implements Expression {
    @Override
    public String label() {
      return "Intercept";
    }
  }

  /** One of {@code < <= > >= == != & |}, which gives 1 or 0. */
  record Comparison(String operator, Expression left, Expression right) implements Expression {
    @Override
    public String label() {
      return left.label() + operator + right.label();
    }

    @Override
    public List<Expression> operands() {
      return List.of(left, right);
    }
  }

  /** Whether a column holds some text, or with {@code negated} any other. */
  record Match(Name column, String text, boolean negated) implements Expression {
    @Override
    public String label() {
      return column.label() + (negated ? "!=\"" : "==\"") + text + "\"";
    }

    @Override
    public List<Expression> operands() {
      return List.of(column);
    }
  }

  /** {@code TRUE} or {@code FALSE}. */
  record Truth(boolean value) implements Expression {
    @Override
    public String label() {
      return value ? "TRUE" : "FALSE";
    }
  }

  /** One of two values, by a test. */
  record IfElse(Expression test, Expression yes, Expression no) implements Expression {
    @Override
    public String label() {
      return "ifelse(" + test.label() + "," + yes.label() + "," + no.label() + ")";
    }

    @Override
    public List<Expression> operands() {
      return List.of(test, yes, no);
    }
  }

  /**
   * A column's values as levels, from {@code factor}, {@code as.factor}, {@code ordered} or {@code
   * relevel}.
   *
   * @param levels all of them, in order; empty for the column's own
   * @param reference one that is moved to the front
   */
  record AsFactor(
      @Override String label,
      Name column,
      List<String> levels,
      @Nullable String reference,
      boolean ordered)
      implements Expression {
    @Override
    public List<Expression> operands() {
      return List.of(column);
    }
  }

  /**
   * A penalised spline, as mgcv's {@code s()} makes it.
   *
   * @param by a factor, each of whose levels has a curve of its own
   * @param size of the basis, which mgcv calls k
   * @param cyclic whether it is a cubic spline whose ends meet, and not a thin-plate one
   */
  record Smooth(Expression operand, @Nullable Expression by, int size, boolean cyclic)
      implements Expression {
    @Override
    public String label() {
      return "s("
          + operand.label()
          + (by == null ? "" : ",by=" + by.label())
          + ",k="
          + size
          + (cyclic ? ",bs=\"cc\")" : ")");
    }

    @Override
    public List<Expression> operands() {
      return by == null ? List.of(operand) : List.of(operand, by);
    }
  }

  /**
   * An effect that only rises or only falls through a column's whole numbers, or its ordered
   * levels.
   */
  record Monotonic(AsFactor operand) implements Expression {
    @Override
    public String label() {
      return "mo(" + operand.label() + ")";
    }

    @Override
    public List<Expression> operands() {
      return List.of(operand);
    }
  }

  /** Whether it has parameters beyond its coefficients, and so must be a term by itself. */
  default boolean isSpecial() {
    return this instanceof Smooth || this instanceof Monotonic;
  }

  /** Whether it gives true or false, and so is a factor where it is a term. */
  default boolean isLogical() {
    return this instanceof Comparison
        || this instanceof Match
        || this instanceof Truth
        || isCall(Operation.NOT)
        || ((isCall(Operation.GROUP) || isCall(Operation.IDENTITY))
            && operands().get(0).isLogical())
        || (this instanceof IfElse choice && choice.yes().isLogical() && choice.no().isLogical());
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
    LOG1P("log1p("),
    ABS("abs("),
    PLOGIS("plogis("),
    NOT("!"),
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
