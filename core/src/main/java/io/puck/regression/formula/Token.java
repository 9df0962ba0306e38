package io.puck.regression.formula;

import java.util.regex.Pattern;

/** A word or symbol of a formula, and where it starts. */
record Token(Kind kind, String text, int position) {
  static final Pattern PLAIN_NAME = Pattern.compile("(?!\\.\\d)[\\p{L}_.][\\p{L}\\p{M}\\p{N}_.]*");

  enum Kind {
    NAME,
    NUMBER,
    STRING,
    SYMBOL,
    END
  }

  boolean is(String symbol) {
    return kind == Kind.SYMBOL && text.equals(symbol);
  }
}
