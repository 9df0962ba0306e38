package io.puck.regression.formula;

import io.puck.model.density.Spelling;
import io.puck.regression.formula.Expression.Arithmetic;
import io.puck.regression.formula.Expression.Call;
import io.puck.regression.formula.Expression.Constant;
import io.puck.regression.formula.Expression.Name;
import io.puck.regression.formula.Expression.Operation;
import io.puck.regression.formula.Expression.Poly;
import io.puck.table.Dates;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Parses variables, inside which the operators are arithmetic. */
final class ExpressionParser {
  private static final int MAX_OPERANDS = 200;
  private static final int MAX_DEGREE = 20;
  private static final List<String> FUNCTIONS =
      List.of("I", "log", "sqrt", "exp", "scale", "poly", "factor", "offset", "as.Date");
  private final Tokens tokens;
  private final @Nullable List<String> columns;
  private int operands;

  /** With {@code columns} null, any name is accepted. */
  ExpressionParser(Tokens tokens, @Nullable List<String> columns) {
    this.tokens = tokens;
    this.columns = columns;
  }

  /** Arithmetic that gives one number for each row. */
  Expression arithmetic() {
    operands = 0;
    return sum();
  }

  /** A column or a call, where a factor, polynomial or offset may stand too. */
  Expression variable() {
    operands = 0;
    return tokens.atCall() ? call(true) : name();
  }

  private Expression sum() {
    Expression left = product();
    while (tokens.peek().is("+") || tokens.peek().is("-")) {
      left = new Arithmetic(tokens.take().text().charAt(0), left, product());
    }
    return left;
  }

  private Expression product() {
    Expression left = signed();
    while (tokens.peek().is("*") || tokens.peek().is("/")) {
      left = new Arithmetic(tokens.take().text().charAt(0), left, signed());
    }
    return left;
  }

  private Expression signed() {
    if (++operands > MAX_OPERANDS) {
      throw tokens.error(
          tokens.peek().position(), "one variable may have at most " + MAX_OPERANDS + " operands.");
    }
    if (tokens.accept("-")) {
      return new Call(Operation.NEGATE, tokens.nested(this::signed));
    }
    Expression base = atom();
    return tokens.accept("^") ? new Arithmetic('^', base, tokens.nested(this::signed)) : base;
  }

  private Expression atom() {
    if (tokens.accept("(")) {
      return close(new Call(Operation.GROUP, tokens.nested(this::sum)));
    }
    if (tokens.peek().kind() != Token.Kind.NUMBER) {
      return tokens.atCall() ? call(false) : name();
    }
    Token number = tokens.take();
    double value = Double.parseDouble(number.text());
    if (Double.isInfinite(value)) {
      throw tokens.error(number.position(), "this number is too large.");
    }
    return new Constant(value);
  }

  private Name name() {
    if (tokens.peek().kind() != Token.Kind.NAME) {
      throw tokens.unexpected("a column");
    }
    Token name = tokens.take();
    if (columns != null && !columns.contains(name.text())) {
      throw tokens.error(
          name.position(),
          "the data has no column '"
              + name.text()
              + "'. "
              + Spelling.suggest(name.text(), columns));
    }
    return new Name(name.text());
  }

  private Expression call(boolean standsAlone) {
    Token function = tokens.take();
    tokens.expect("(");
    if (!standsAlone && List.of("poly", "factor", "offset").contains(function.text())) {
      throw tokens.error(
          function.position(),
          function.text() + "() must be a term on the right of '~', not part of other arithmetic.");
    }
    return close(
        switch (function.text()) {
          case "I" -> apply(Operation.IDENTITY);
          case "log" -> apply(Operation.LOG);
          case "sqrt" -> apply(Operation.SQRT);
          case "exp" -> apply(Operation.EXP);
          case "scale" -> apply(Operation.SCALE);
          case "offset" -> apply(Operation.OFFSET);
          case "factor" -> factor();
          case "poly" -> poly();
          case "as.Date" -> asDate();
          default ->
              throw tokens.error(
                  function.position(),
                  "unknown function '"
                      + function.text()
                      + "'. The functions are "
                      + String.join(", ", FUNCTIONS)
                      + ".");
        });
  }

  private Expression apply(Operation operation) {
    return new Call(operation, tokens.nested(this::sum));
  }

  private Expression factor() {
    if (tokens.atCall()) {
      throw tokens.error(tokens.peek().position(), "factor() takes a column, not a calculation.");
    }
    return new Call(Operation.FACTOR, name());
  }

  private Expression poly() {
    Expression operand = tokens.nested(this::sum);
    tokens.expect(",");
    boolean named = tokens.peek().text().equals("degree");
    if (named) {
      tokens.take();
      tokens.expect("=");
    }
    return new Poly(operand, tokens.count("a degree", MAX_DEGREE), named);
  }

  private Expression asDate() {
    if (tokens.atCall()) {
      throw tokens.error(tokens.peek().position(), "as.Date() takes a column, not a calculation.");
    }
    Name text = name();
    if (!tokens.accept(",")) {
      return new Expression.AsDate(text, "", false);
    }
    boolean named =
        tokens.peek().kind() == Token.Kind.NAME && tokens.peek().text().equals("format");
    if (named) {
      tokens.take();
      tokens.expect("=");
    }
    if (tokens.peek().kind() != Token.Kind.STRING) {
      throw tokens.unexpected("a format in quotes, such as \"%d/%m/%Y\"");
    }
    Token format = tokens.take();
    try {
      Dates.reader(format.text());
    } catch (IllegalArgumentException e) {
      throw tokens.error(format.position(), String.valueOf(e.getMessage()));
    }
    return new Expression.AsDate(text, format.text(), named);
  }

  private Expression close(Expression expression) {
    tokens.expect(")");
    return expression;
  }
}
