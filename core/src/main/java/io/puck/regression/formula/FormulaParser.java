package io.puck.regression.formula;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses a whole formula: a plain one, or several in {@code bf()}. */
final class FormulaParser {
  /** A categorical response has the most parameters. */
  private static final int MOST_FURTHER = 100;

  private final Tokens tokens;
  private final @Nullable List<String> columns;
  private final Map<String, LinearFormula> further = new LinkedHashMap<>();
  private final Map<String, Double> fixed = new LinkedHashMap<>();
  private boolean centred = true;

  FormulaParser(String text, @Nullable List<String> columns) {
    this.tokens = new Tokens(text);
    this.columns = columns;
  }

  Formula parse() {
    boolean several = tokens.atCall("bf", "brmsformula");
    if (several) {
      // These come last, and what comes before them would fail for other reasons.
      for (String option : List.of("nl", "autocor", "decomp")) {
        tokens
            .argument(option)
            .ifPresent(
                where -> {
                  throw tokens.leftOut(where, option + " =");
                });
      }
      tokens.take();
      tokens.expect("(");
    }
    Response left = new ResponseParser(tokens, new ExpressionParser(tokens, columns)).parse();
    LinearFormula mean = rightSide(left);
    while (several && tokens.accept(",")) {
      argument(left);
    }
    if (several ? !tokens.accept(")") : tokens.peek().kind() != Token.Kind.END) {
      throw tokens.peek().is(",")
          ? tokens.error(
              tokens.peek().position(),
              "put several formulas inside bf(), as in bf(y ~ x, sigma ~ z).")
          : tokens.unexpected(
              "an operator such as '+' (put a name with spaces or symbols in `back-quotes`)");
    }
    if (tokens.peek().kind() != Token.Kind.END) {
      throw tokens.leftOut(
          tokens.peek(), "anything after bf(), which must hold the formulas for one response");
    }
    return new Formula(left, centred ? mean : mean.uncentred(), further, fixed);
  }

  private LinearFormula rightSide(Response left) {
    tokens.expect("~");
    return new TermParser(tokens, columns, left).parse();
  }

  private void argument(Response left) {
    Token first = tokens.peek();
    if (tokens.acceptArgument("center")) {
      centred = tokens.truth();
    } else if (tokens.acceptArgument("family")) {
      throw tokens.error(first.position(), "give the family with --family.");
    } else if (tokens.atName("=")) {
      String name = parameter();
      tokens.expect("=");
      fixed.put(name, number());
    } else {
      List<String> names = new ArrayList<>();
      do {
        names.add(parameter());
      } while (names.size() < MOST_FURTHER && tokens.accept("+"));
      LinearFormula side = rightSide(left);
      names.forEach(name -> further.put(name, side));
    }
  }

  private String parameter() {
    Token name = tokens.peek();
    if (name.kind() != Token.Kind.NAME) {
      throw tokens.unexpected("a parameter, as in sigma ~ z or nu = 4");
    }
    if (further.containsKey(name.text()) || fixed.containsKey(name.text())) {
      throw tokens.error(name.position(), name.text() + " is given twice.");
    }
    if (further.size() >= MOST_FURTHER) {
      throw tokens.error(
          name.position(), "bf() may hold at most " + MOST_FURTHER + " further formulas.");
    }
    return tokens.take().text();
  }

  private double number() {
    double sign = tokens.accept("-") ? -1 : 1;
    if (tokens.peek().kind() != Token.Kind.NUMBER) {
      throw tokens.unexpected("a number");
    }
    return sign * Double.parseDouble(tokens.take().text());
  }
}
