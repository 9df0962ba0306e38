package io.puck.stan.syntax;

/** A word, literal or symbol of a program. */
record Lexeme(Kind kind, String text, Place place) {
  enum Kind {
    WORD,
    INTEGER,
    REAL,
    IMAGINARY,
    STRING,
    SYMBOL,
    END
  }

  boolean is(String wordOrSymbol) {
    return kind != Kind.STRING && text.equals(wordOrSymbol);
  }

  String describe() {
    return switch (kind) {
      case END -> "the end of the file";
      case STRING -> "a string";
      default -> "'" + text + "'";
    };
  }
}
