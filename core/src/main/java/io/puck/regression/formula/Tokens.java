package io.puck.regression.formula;

import io.puck.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cursor over a formula's tokens, which can point at any of them in an error. */
final class Tokens {
  private static final int MAX_LENGTH = 100_000;
  private static final int MAX_NESTING = 50;
  private static final int CONTEXT = 50;
  private static final Pattern NUMBER = Pattern.compile("(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  private final String source;

  /** What the text is, such as a formula. */
  private final String subject;

  private final IntUnaryOperator nameEnd;
  private final List<Token> tokens = new ArrayList<>();
  private int next;
  private int nesting;

  Tokens(String source) {
    this(source, "formula", at -> at);
  }

  /**
   * @param nameEnd given where a name starts, where it ends if that is past its letters
   */
  Tokens(String source, String subject, IntUnaryOperator nameEnd) {
    this.subject = subject;
    this.nameEnd = nameEnd;
    if (source.length() > MAX_LENGTH) {
      throw new BadInputException(
          "The "
              + subject
              + " has "
              + source.length()
              + " characters; the most is "
              + MAX_LENGTH
              + ".");
    }
    this.source = source;
    for (int at = 0; at < source.length(); ) {
      char c = source.charAt(at);
      at = Character.isWhitespace(c) || Character.isSpaceChar(c) ? at + 1 : scan(at);
    }
    tokens.add(new Token(Token.Kind.END, "", source.length()));
  }

  private int scan(int at) {
    char mark = source.charAt(at);
    if (mark == '`' || mark == '"' || mark == '\'') {
      int close = source.indexOf(mark, at + 1);
      if (close < 0) {
        throw error(
            at, "this " + (mark == '`' ? "back-quote" : "quotation mark") + " is never closed.");
      }
      tokens.add(
          new Token(
              mark == '`' ? Token.Kind.NAME : Token.Kind.STRING,
              source.substring(at + 1, close),
              at));
      return close + 1;
    }
    Matcher number = NUMBER.matcher(source).region(at, source.length());
    Matcher name = Token.PLAIN_NAME.matcher(source).region(at, source.length());
    Token token;
    if (number.lookingAt()) {
      token = new Token(Token.Kind.NUMBER, number.group(), at);
    } else if (name.lookingAt() && !name.group().equals(".")) {
      token =
          new Token(
              Token.Kind.NAME,
              source.substring(at, Math.max(name.end(), nameEnd.applyAsInt(at))),
              at);
    } else {
      boolean pair = "<>=!".indexOf(mark) >= 0 && source.startsWith("=", at + 1);
      token =
          new Token(
              Token.Kind.SYMBOL,
              pair ? mark + "=" : Character.toString(source.codePointAt(at)),
              at);
    }
    tokens.add(token);
    return at + token.text().length();
  }

  boolean hasName(String name) {
    return tokens.stream()
        .anyMatch(token -> token.kind() == Token.Kind.NAME && token.text().equals(name));
  }

  /** The names of the functions that are called. */
  Stream<Token> calls() {
    return IntStream.range(1, tokens.size())
        .filter(at -> tokens.get(at).is("("))
        .mapToObj(at -> tokens.get(at - 1))
        .filter(token -> token.kind() == Token.Kind.NAME);
  }

  /** Where {@code name =} first stands, if anywhere. */
  Optional<Token> argument(String name) {
    return IntStream.range(1, tokens.size())
        .filter(at -> tokens.get(at).is("="))
        .mapToObj(at -> tokens.get(at - 1))
        .filter(token -> token.kind() == Token.Kind.NAME && token.text().equals(name))
        .findFirst();
  }

  boolean isFormula() {
    return subject.endsWith("formula");
  }

  Token peek() {
    return tokens.get(next);
  }

  /** Whether a name and an opening parenthesis come next. */
  boolean atCall() {
    return peek().kind() == Token.Kind.NAME && tokens.get(next + 1).is("(");
  }

  /** Whether a call of one of these functions comes next. */
  boolean atCall(String function, String... others) {
    return atCall() && (peek().text().equals(function) || List.of(others).contains(peek().text()));
  }

  /** Whether a name and some symbol come next. */
  boolean atName(String symbol) {
    return peek().kind() == Token.Kind.NAME && tokens.get(next + 1).is(symbol);
  }

  /** Whether a name or a number comes next, and then a bar. */
  boolean atLabel() {
    return (peek().kind() == Token.Kind.NAME || peek().kind() == Token.Kind.NUMBER)
        && tokens.get(next + 1).is("|");
  }

  /** Takes {@code name =}, if that comes next. */
  boolean acceptArgument(String name) {
    boolean found = atName("=") && peek().text().equals(name);
    next += found ? 2 : 0;
    return found;
  }

  /** Takes {@code TRUE} or {@code FALSE}. */
  boolean truth() {
    if (peek().kind() != Token.Kind.NAME
        || !List.of("TRUE", "T", "FALSE", "F").contains(peek().text())) {
      throw unexpected("TRUE or FALSE");
    }
    return take().text().startsWith("T");
  }

  /** For something of brms's that formulas lack. */
  BadInputException leftOut(Token where, String what) {
    return error(
        where.position(),
        "Puck's formulas do not have "
            + what
            + ". Give --stan the program that brms's make_stancode() writes.");
  }

  Token take() {
    Token token = peek();
    next = Math.min(next + 1, tokens.size() - 1);
    return token;
  }

  boolean accept(String symbol) {
    boolean found = peek().is(symbol);
    if (found) {
      take();
    }
    return found;
  }

  void expect(String symbol) {
    if (!accept(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  /** Takes a whole number from 1 to {@code most}. */
  int count(String what, int most) {
    Token token = peek();
    double value = token.kind() == Token.Kind.NUMBER ? Double.parseDouble(token.text()) : 0;
    if (value < 1 || value > most || value != Math.rint(value)) {
      throw unexpected(what + " from 1 to " + most);
    }
    take();
    return (int) value;
  }

  /** Parses something nested, within a limit that keeps the stack safe. */
  <T> T nested(Supplier<T> parser) {
    if (++nesting > MAX_NESTING) {
      throw error(peek().position(), "this is nested more than " + MAX_NESTING + " deep.");
    }
    T result = parser.get();
    nesting--;
    return result;
  }

  BadInputException unexpected(String wanted) {
    Token found = peek();
    return error(
        found.position(),
        "expected "
            + wanted
            + ", but "
            + (found.kind() == Token.Kind.END
                ? "the " + subject + " ends."
                : found.kind() == Token.Kind.STRING
                    ? "found text in quotes. A column's name goes in back-quotes."
                    : "found '" + found.text() + "'."));
  }

  BadInputException error(int position, String message) {
    int from = Math.max(0, position - CONTEXT);
    int to = Math.min(source.length(), position + CONTEXT);
    String before = (from > 0 ? "..." : "") + source.substring(from, position);
    String line = before + source.substring(position, to) + (to < source.length() ? "..." : "");
    return new BadInputException(
        "In the "
            + subject
            + ", at character "
            + (position + 1)
            + ": "
            + message
            + "\n  "
            + line.replaceAll("\\p{Cntrl}", " ")
            + "\n  "
            + " ".repeat(before.length())
            + "^");
  }
}
