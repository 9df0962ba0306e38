package io.puck.table.text;

import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;

/** The least type that keeps every value of a JSON column. */
public enum JsonType {
  NULL,
  BOOLEAN,

  /** Whole numbers that a double keeps too. */
  SMALL_WHOLE,
  WHOLE,
  REAL,

  /** Strings, values of several types, or nested ones. Numbers among them keep their spelling. */
  TEXT;

  private static final int DIGITS_OF_A_DOUBLE = 15;

  /** That of the parser's value. */
  static JsonType of(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_NULL -> NULL;
      case VALUE_TRUE, VALUE_FALSE -> BOOLEAN;
      case VALUE_NUMBER_FLOAT -> REAL;
      case VALUE_NUMBER_INT ->
          parser.getTextLength() <= DIGITS_OF_A_DOUBLE
              ? SMALL_WHOLE
              : parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER ? TEXT : WHOLE;
      default -> TEXT;
    };
  }

  public JsonType with(JsonType other) {
    if (this == other || this == NULL || other == NULL) {
      return this == NULL ? other : this;
    }
    boolean widens =
        (this == SMALL_WHOLE || other == SMALL_WHOLE) && this != BOOLEAN && other != BOOLEAN;
    return !widens ? TEXT : this == SMALL_WHOLE ? other : this;
  }
}
