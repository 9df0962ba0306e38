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
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Parses variables, inside which the operators are arithmetic. */
final class ExpressionParser {
  private static final int MAX_OPERANDS = 200;
  private static final int MAX_DEGREE = 20;
  private static final int DEFAULT_BASIS = 10;
  private static final int MAX_BASIS = 100;
  private static final List<String> FUNCTIONS =
      List.of(
          "I",
          "log",
          "log1p",
          "sqrt",
          "exp",
          "abs",
          "plogis",
          "ifelse",
          "scale",
          "poly",
          "factor",
          "as.factor",
          "ordered",
          "relevel",
          "s",
          "mo",
          "offset",
          "as.Date");

  private static final Set<String> LEFT_OUT =
      Set.of(
          "gp", "ar", "ma", "arma", "cosy", "unstr", "sar", "car", "fcor", "mi", "me", "mvbind",
          "cs", "mm", "mmc", "gr", "t2", "te", "ti");

  private static final List<String> COMPARISONS = List.of("<", "<=", ">", ">=", "==", "!=");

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

  /** The same, where comparisons may stand too. */
  Expression argument() {
    operands = 0;
    return either();
  }

  /** Whether a name is no column's, and so may be one of R's or brms's own. */
  boolean isReserved(Token token, String... words) {
    return token.kind() == Token.Kind.NAME
        && List.of(words).contains(token.text())
        && columns != null
        && !columns.contains(token.text());
  }

  /** A column or a call, where a factor, polynomial or offset may stand too. */
  Expression variable() {
    operands = 0;
    return tokens.atCall() ? call(true) : name();
  }

  private Expression either() {
    Expression left = both();
    while (tokens.accept("|")) {
      left = new Expression.Comparison("|", left, both());
    }
    return left;
  }

  private Expression both() {
    Expression left = comparison();
    while (tokens.accept("&")) {
      left = new Expression.Comparison("&", left, comparison());
    }
    return left;
  }

  private Expression comparison() {
    if (tokens.accept("!")) {
      return new Call(Operation.NOT, tokens.nested(this::comparison));
    }
    Expression left = sum();
    if (COMPARISONS.stream().noneMatch(tokens.peek()::is)) {
      return left;
    }
    Token operator = tokens.take();
    if (tokens.peek().kind() != Token.Kind.STRING) {
      return new Expression.Comparison(operator.text(), left, sum());
    }
    if (!(left instanceof Name column) || !(operator.is("==") || operator.is("!="))) {
      throw tokens.error(
          operator.position(), "text can only be compared with a column, by == or !=.");
    }
    return new Expression.Match(column, tokens.take().text(), operator.is("!="));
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
      return close(new Call(Operation.GROUP, tokens.nested(this::either)));
    }
    if (isReserved(tokens.peek(), "Inf")) {
      tokens.take();
      return new Constant(Double.POSITIVE_INFINITY);
    }
    if (isReserved(tokens.peek(), "TRUE", "FALSE")) {
      return new Expression.Truth(tokens.truth());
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

  Name name() {
    if (tokens.peek().kind() != Token.Kind.NAME) {
      throw tokens.unexpected(tokens.isFormula() ? "a column" : "a variable");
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
    if (standsAlone && FactorParser.isNext(tokens)) {
      return new FactorParser(tokens, this).parse();
    }
    boolean term = FactorParser.isNext(tokens) || tokens.atCall("poly", "offset", "s", "mo");
    Token function = tokens.take();
    tokens.expect("(");
    if (LEFT_OUT.contains(function.text())) {
      throw tokens.leftOut(function, function.text() + "()");
    }
    if (!standsAlone && term) {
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
          case "log1p" -> apply(Operation.LOG1P);
          case "abs" -> apply(Operation.ABS);
          case "plogis" -> apply(Operation.PLOGIS);
          case "ifelse" -> new Expression.IfElse(tokens.nested(this::either), further(), further());
          case "poly" -> poly();
          case "s" -> smooth();
          case "mo" -> new Expression.Monotonic(factor(true));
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
    return new Call(operation, tokens.nested(this::either));
  }

  private Expression further() {
    tokens.expect(",");
    return tokens.nested(this::either);
  }

  private Expression.AsFactor factor(boolean ordered) {
    if (FactorParser.isNext(tokens)) {
      return new FactorParser(tokens, this).parse();
    }
    Name column = name();
    return new Expression.AsFactor(column.label(), column, List.of(), null, ordered);
  }

  private Expression smooth() {
    Token first = tokens.peek();
    Expression operand = tokens.nested(this::sum);
    Expression by = null;
    int size = DEFAULT_BASIS;
    boolean cyclic = false;
    while (tokens.accept(",")) {
      if (tokens.acceptArgument("by")) {
        by = FactorParser.isNext(tokens) ? factor(false) : name();
      } else if (tokens.acceptArgument("k")) {
        size = tokens.count("a size of basis", MAX_BASIS);
      } else if (tokens.acceptArgument("bs")) {
        Token basis = tokens.take();
        cyclic = basis.text().equals("cc");
        if (!cyclic && !basis.text().equals("tp")) {
          throw tokens.leftOut(basis, "any basis but \"tp\" and \"cc\"");
        }
      } else {
        throw tokens.leftOut(
            tokens.peek(), "s() of several variables, or with other arguments than by, k and bs");
      }
    }
    if (by instanceof Expression.AsFactor factor && factor.ordered()) {
      throw tokens.leftOut(first, "s() by an ordered factor");
    }
    if (size < (cyclic ? 4 : 3)) {
      throw tokens.error(
          first.position(), "this smooth needs a k of at least " + (cyclic ? 4 : 3) + ".");
    }
    return new Expression.Smooth(operand, by, size, cyclic);
  }

  private Expression poly() {
    Expression operand = tokens.nested(this::either);
    tokens.expect(",");
    boolean named = tokens.acceptArgument("degree");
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
    boolean named = tokens.acceptArgument("format");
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
