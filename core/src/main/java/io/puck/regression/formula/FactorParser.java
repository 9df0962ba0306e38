package io.puck.regression.formula;

import io.puck.table.Column;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Parses the calls that make a column a factor, and set the order of its levels. */
final class FactorParser {
  private final Tokens tokens;
  private final ExpressionParser expressions;

  FactorParser(Tokens tokens, ExpressionParser expressions) {
    this.tokens = tokens;
    this.expressions = expressions;
  }

  static boolean isNext(Tokens tokens) {
    return tokens.atCall("factor", "as.factor", "ordered", "relevel");
  }

  Expression.AsFactor parse() {
    String function = tokens.take().text();
    tokens.expect("(");
    Expression.AsFactor inner = operand(function);
    StringBuilder label = new StringBuilder(function + "(" + inner.label());
    List<String> levels = inner.levels();
    String reference = inner.reference();
    boolean ordered = inner.ordered() || function.equals("ordered");
    if (function.equals("relevel")) {
      tokens.expect(",");
      reference = level(label.append(tokens.acceptArgument("ref") ? ",ref=" : ","), true);
    }
    while ((function.equals("factor") || function.equals("ordered")) && tokens.accept(",")) {
      if (tokens.acceptArgument("ordered")) {
        label.append(",ordered=").append(tokens.peek().text());
        ordered = tokens.truth();
      } else {
        levels = levels(label.append(tokens.acceptArgument("levels") ? ",levels=" : ","));
        reference = null;
      }
    }
    tokens.expect(")");
    return new Expression.AsFactor(label + ")", inner.column(), levels, reference, ordered);
  }

  private Expression.AsFactor operand(String function) {
    if (function.equals("relevel") && tokens.atCall("factor", "as.factor")) {
      return tokens.nested(this::parse);
    }
    if (tokens.atCall()) {
      throw tokens.error(
          tokens.peek().position(), function + "() takes a column, not a calculation.");
    }
    Expression.Name column = expressions.name();
    return new Expression.AsFactor(column.label(), column, List.of(), null, false);
  }

  /** Reads {@code c("low", "high")}, {@code c(2, 1)} or {@code 1:5}. */
  private List<String> levels(StringBuilder label) {
    Token first = tokens.peek();
    List<String> levels = new ArrayList<>();
    if (first.kind() == Token.Kind.NUMBER) {
      int from =
          first.text().equals("0")
              ? Integer.parseInt(tokens.take().text())
              : tokens.count("a level", Column.MAX_LEVELS);
      tokens.expect(":");
      int to = tokens.count("a level", Column.MAX_LEVELS);
      label.append(from).append(':').append(to);
      return IntStream.rangeClosed(0, Math.abs(to - from))
          .mapToObj(k -> String.valueOf(from + k * Integer.signum(to - from)))
          .toList();
    }
    if (!tokens.atCall("c")) {
      throw tokens.unexpected("the levels, as in levels = c(\"low\", \"high\")");
    }
    tokens.take();
    tokens.expect("(");
    do {
      levels.add(level(label.append(levels.isEmpty() ? "c(" : ","), false));
    } while (tokens.accept(","));
    tokens.expect(")");
    label.append(')');
    if (levels.stream().distinct().count() < levels.size()) {
      throw tokens.error(first.position(), "a level is listed twice.");
    }
    return List.copyOf(levels);
  }

  /**
   * R takes a reference that is a number for a position, which is easily mistaken for the level.
   */
  private String level(StringBuilder label, boolean quoted) {
    if (tokens.peek().kind() == Token.Kind.STRING) {
      label.append('"').append(tokens.peek().text()).append('"');
      return tokens.take().text();
    }
    String sign = !quoted && tokens.accept("-") ? "-" : "";
    if (quoted || tokens.peek().kind() != Token.Kind.NUMBER) {
      throw tokens.unexpected("a level in quotes");
    }
    label.append(sign).append(tokens.peek().text());
    return sign + tokens.take().text();
  }
}
