package io.puck.stan.syntax;

import io.puck.model.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A parser's position among the lexemes. */
final class Cursor {
  private static final Set<String> RESERVED =
      Set.of(
          ("for in while repeat until if then else true false target functions model data"
                  + " parameters quantities transformed generated var fvar break continue return"
                  + " void print reject fatal_error profile lower upper offset multiplier array"
                  + " tuple complex complex_vector complex_row_vector complex_matrix struct"
                  + " typedef export auto extern static")
              .split(" "));

  private final List<Lexeme> lexemes;
  private int position;
  private int depth;
  private @Nullable Place firstOldArray;

  Cursor(List<Lexeme> lexemes) {
    this.lexemes = lexemes;
  }

  Lexeme peek() {
    return peek(0);
  }

  Lexeme peek(int ahead) {
    return lexemes.get(Math.min(position + ahead, lexemes.size() - 1));
  }

  Place place() {
    return peek().place();
  }

  /** How many lexemes have been taken. */
  int position() {
    return position;
  }

  Lexeme next() {
    Lexeme next = peek();
    position++;
    return next;
  }

  boolean at(String text) {
    return peek().is(text);
  }

  boolean accept(String text) {
    boolean found = at(text);
    position += found ? 1 : 0;
    return found;
  }

  void expect(String text) {
    if (accept(text)) {
      return;
    }
    Lexeme last = lexemes.get(Math.max(0, position - 1));
    if (text.equals(";") && last.place().line() != place().line()) {
      int quotes = last.kind() == Lexeme.Kind.STRING ? 2 : 0;
      throw new Place(last.place().file(), last.place().offset() + last.text().length() + quotes)
          .error("expected ';' here.", "Each statement and declaration ends with a semicolon.");
    }
    throw unexpected("'" + text + "'");
  }

  /** Items separated by commas, up to and including {@code close}. */
  <T> List<T> listUntil(String close, Supplier<T> item) {
    List<T> items = new ArrayList<>();
    do {
      items.add(item.get());
    } while (accept(","));
    if (!accept(close)) {
      throw unexpected("',' or '" + close + "'");
    }
    return items;
  }

  /** A tuple's elements, from the comma after its first. That comma alone makes a tuple of one. */
  <T> List<T> restOfTuple(T first, Supplier<T> element) {
    expect(",");
    List<T> elements = new ArrayList<>(List.of(first));
    elements.addAll(accept(")") ? List.of() : listUntil(")", element));
    return elements;
  }

  /** A name that a program may give to something. */
  Lexeme name() {
    if (peek().kind() != Lexeme.Kind.WORD) {
      throw unexpected("a name");
    }
    if (isReserved(peek().text())) {
      throw place().error(peek().describe() + " is a reserved word.", "Choose another name.");
    }
    return next();
  }

  static boolean isReserved(String word) {
    return RESERVED.contains(word) || TypeName.named(word).isPresent();
  }

  BadInputException unexpected(String expected) {
    return place().error("expected " + expected + ", but found " + peek().describe() + ".");
  }

  <T> T nested(Supplier<T> part) {
    if (++depth > Limits.NESTING) {
      throw place()
          .error(
              "brackets, blocks and branches are nested more than " + Limits.NESTING + " deep.",
              "Move a part into a variable or a function.");
    }
    T result = part.get();
    depth--;
    return result;
  }

  void noteOldArray() {
    firstOldArray = firstOldArray == null ? place() : firstOldArray;
  }

  List<String> warnings() {
    return firstOldArray == null
        ? List.of()
        : List.of(
            "In "
                + firstOldArray.where()
                + ": this is the old array syntax, which Stan has removed. It still works here;"
                + " Stan now writes 'real x[N]' as 'array[N] real x'.");
  }
}
