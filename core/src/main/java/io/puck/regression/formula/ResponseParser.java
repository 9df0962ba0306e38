package io.puck.regression.formula;

import io.puck.regression.formula.Response.Addition;
import java.util.EnumMap;
import java.util.Map;

/** Parses the left side of a formula. */
final class ResponseParser {
  private final Tokens tokens;
  private final ExpressionParser expressions;
  private final Map<Addition, Expression> additions = new EnumMap<>(Addition.class);
  private boolean keepsSigma = true;

  ResponseParser(Tokens tokens, ExpressionParser expressions) {
    this.tokens = tokens;
    this.expressions = expressions;
  }

  Response parse() {
    Token first = tokens.peek();
    Expression variable =
        tokens.atCall("cbind")
            ? successes()
            : FactorParser.isNext(tokens) ? expressions.variable() : expressions.arithmetic();
    if (variable.columns().findAny().isEmpty()) {
      throw tokens.error(first.position(), "the response must use a column.");
    }
    if (tokens.accept("|")) {
      do {
        addition();
      } while (tokens.accept("+"));
    }
    return new Response(variable, additions, keepsSigma);
  }

  /** The successes and then the failures, as glm() and lme4 take them. */
  private Expression successes() {
    tokens.take();
    tokens.expect("(");
    Expression successes = expressions.arithmetic();
    tokens.expect(",");
    Expression failures = expressions.arithmetic();
    tokens.expect(")");
    additions.put(
        Addition.TRIALS,
        new Expression.Arithmetic(
            '+', successes, new Expression.Call(Expression.Operation.GROUP, failures)));
    return successes;
  }

  private void addition() {
    if (tokens.atCall("mi", "subset", "rate", "thres", "cat", "dec", "index", "vreal", "vint")) {
      throw tokens.leftOut(tokens.peek(), tokens.peek().text() + "()");
    }
    if (!tokens.atCall("trials", "weights", "se", "cens", "trunc")) {
      throw tokens.unexpected("trials(), weights(), se(), cens() or trunc()");
    }
    Token name = tokens.take();
    tokens.expect("(");
    switch (name.text()) {
      case "trials" -> take(Addition.TRIALS, name);
      case "weights" -> take(Addition.WEIGHTS, name);
      case "se" -> {
        take(Addition.STANDARD_ERROR, name);
        keepsSigma = tokens.accept(",") && truth("sigma");
      }
      case "cens" -> {
        take(Addition.CENSORING, name);
        if (tokens.accept(",")) {
          tokens.acceptArgument("y2");
          take(Addition.END, name);
        }
      }
      default -> {
        bound(Addition.LOWER_BOUND, name);
        if (tokens.accept(",")) {
          bound(
              additions.containsKey(Addition.UPPER_BOUND)
                  ? Addition.LOWER_BOUND
                  : Addition.UPPER_BOUND,
              name);
        }
      }
    }
    tokens.expect(")");
  }

  private boolean truth(String argument) {
    tokens.acceptArgument(argument);
    return tokens.truth();
  }

  private void bound(Addition unnamed, Token function) {
    take(
        tokens.acceptArgument("lb")
            ? Addition.LOWER_BOUND
            : tokens.acceptArgument("ub") ? Addition.UPPER_BOUND : unnamed,
        function);
  }

  private void take(Addition addition, Token function) {
    if (additions.put(addition, expressions.argument()) != null) {
      throw tokens.error(function.position(), function.text() + "() is given twice.");
    }
  }
}
