package io.puck.stan.syntax;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Parses expressions by precedence climbing. */
final class ExprParser {
  /** The binary operators that group to the left, the loosest first. */
  private static final List<Set<String>> LEVELS =
      List.of(
          Set.of("||"),
          Set.of("&&"),
          Set.of("==", "!="),
          Set.of("<", "<=", ">", ">="),
          Set.of("+", "-"),
          Set.of("*", "/", "%", ".*", "./"),
          Set.of("\\", "%/%"));

  private static final int ADDITIVE = 4;

  private final Cursor in;

  /** The operators so far in the outermost expression, which bound the depth of its tree. */
  private int operators;

  private int depth;

  ExprParser(Cursor in) {
    this.in = in;
  }

  Expr expression() {
    return nested(this::conditional);
  }

  /** An expression in angle brackets, which no comparison may end early. */
  Expr bound() {
    return nested(() -> binary(ADDITIVE));
  }

  private Expr nested(Supplier<Expr> part) {
    operators = depth++ == 0 ? 0 : operators;
    Expr result = in.nested(part);
    depth--;
    return result;
  }

  private Expr conditional() {
    Expr test = binary(0);
    Place place = in.place();
    if (!in.accept("?")) {
      return test;
    }
    Expr yes = expression();
    in.expect(":");
    return new Expr.Conditional(place, test, yes, expression());
  }

  private Expr binary(int level) {
    if (level == LEVELS.size()) {
      return prefix();
    }
    Expr left = binary(level + 1);
    while (in.peek().kind() == Lexeme.Kind.SYMBOL && LEVELS.get(level).contains(in.peek().text())) {
      Lexeme operator = operator();
      left = new Expr.Call(operator.place(), operator.text(), left, binary(level + 1));
    }
    return left;
  }

  private Expr prefix() {
    if (in.at("-") || in.at("+") || in.at("!")) {
      Lexeme operator = operator();
      return new Expr.Call(operator.place(), operator.text(), nested(this::prefix));
    }
    Expr base = postfix();
    if (in.at("^") || in.at(".^")) {
      Lexeme operator = operator();
      return new Expr.Call(operator.place(), operator.text(), base, nested(this::prefix));
    }
    return base;
  }

  private Expr postfix() {
    Expr base = primary();
    while (in.at("[")
        || in.at("'")
        || (in.peek().kind() == Lexeme.Kind.REAL && in.peek().text().matches("\\.\\d{1,9}"))) {
      Lexeme operator = operator();
      base =
          operator.is("'")
              ? new Expr.Call(operator.place(), "'", base)
              : operator.is("[")
                  ? new Expr.Indexed(base.place(), base, in.listUntil("]", this::index))
                  : new Expr.Projection(
                      operator.place(), base, Integer.parseInt(operator.text().substring(1)));
    }
    return base;
  }

  private Lexeme operator() {
    if (++operators > Limits.CHAIN) {
      throw in.place()
          .error(
              "this expression has more than " + Limits.CHAIN + " operators.",
              "Split it over several statements.");
    }
    return in.next();
  }

  private Expr.Index index() {
    Expr from = in.at(":") || endsIndex() ? null : expression();
    if (!in.accept(":")) {
      return new Expr.Index(from == null, from, null);
    }
    return new Expr.Index(true, from, endsIndex() ? null : expression());
  }

  private boolean endsIndex() {
    return in.at(",") || in.at("]");
  }

  private Expr primary() {
    Lexeme first = in.peek();
    Place place = first.place();
    if (first.kind() == Lexeme.Kind.INTEGER
        || first.kind() == Lexeme.Kind.REAL
        || first.kind() == Lexeme.Kind.IMAGINARY) {
      return number(in.next());
    }
    if (in.accept("(")) {
      Expr inner = expression();
      if (in.at(",")) {
        return new Expr.Tuple(place, in.restOfTuple(inner, this::expression));
      }
      in.expect(")");
      return inner;
    }
    if (in.accept("{")) {
      return new Expr.Listing(place, true, in.listUntil("}", this::expression));
    }
    if (in.accept("[")) {
      return new Expr.Listing(
          place, false, in.accept("]") ? List.of() : in.listUntil("]", this::expression));
    }
    if (first.is("target") && in.peek(1).is("(")) {
      return call(in.next());
    }
    if (first.kind() != Lexeme.Kind.WORD || Cursor.isReserved(first.text())) {
      throw in.unexpected("an expression");
    }
    in.next();
    return in.at("(") ? call(first) : new Expr.Name(place, first.text());
  }

  /** The arguments that follow a function's name. */
  Expr.Call call(Lexeme name) {
    in.expect("(");
    List<Expr> arguments = new ArrayList<>();
    boolean barred = false;
    if (!in.accept(")")) {
      arguments.add(expression());
      barred = in.accept("|");
      if (barred ? !in.accept(")") : in.accept(",")) {
        arguments.addAll(in.listUntil(")", this::expression));
      } else if (!barred && !in.accept(")")) {
        throw in.unexpected("',' or ')'");
      }
    }
    if (arguments.size() > Limits.ARGUMENTS) {
      throw name.place().error("a function takes at most " + Limits.ARGUMENTS + " arguments.");
    }
    return new Expr.Call(name.place(), name.text(), arguments, barred);
  }

  private static Expr number(Lexeme literal) {
    String digits = literal.text().replace("_", "");
    if (literal.kind() != Lexeme.Kind.INTEGER) {
      double value = Double.parseDouble(digits.replace("i", ""));
      if (Double.isInfinite(value)) {
        throw literal.place().error("this number is too large.", "Use positive_infinity().");
      }
      return literal.kind() == Lexeme.Kind.REAL
          ? new Expr.Real(literal.place(), value)
          : new Expr.Imaginary(literal.place(), value);
    }
    BigInteger value = new BigInteger(digits);
    if (value.bitLength() >= Integer.SIZE) {
      throw literal
          .place()
          .error(
              "an int is at most " + Integer.MAX_VALUE + ".", "Write " + digits + ".0 for a real.");
    }
    return new Expr.Int(literal.place(), value.intValue());
  }
}
