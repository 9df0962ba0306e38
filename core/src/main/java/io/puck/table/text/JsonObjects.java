package io.puck.table.text;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.puck.table.RowReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;

/** Steps through JSON values that are objects or arrays of them, to the very end of the text. */
final class JsonObjects implements Closeable {
  /** Python writes NaN, and Spark reads single quotes. */
  static final JsonFactory JSON =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(JsonReadFeature.ALLOW_SINGLE_QUOTES)
          .build();

  final JsonParser parser;
  private boolean inArray;
  private long line;

  /** Takes each member of an object, and leaves the parser at the end of its value. */
  interface Member {
    void take(String name) throws IOException;
  }

  JsonObjects(Reader text) throws IOException {
    this.parser = JSON.createParser(text);
  }

  /** Reads the next object, or returns false at the end. */
  boolean next(Member member) throws IOException {
    boolean begun = false;
    try {
      JsonToken token = parser.nextToken();
      while (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
        inArray = !inArray;
        token = parser.nextToken();
      }
      line =
          (token == null ? parser.currentLocation() : parser.currentTokenLocation()).getLineNr()
              - 1L;
      if (token == null) {
        return false;
      }
      if (token != JsonToken.START_OBJECT) {
        throw new RowReader.BadRowException(
            "this JSON value is not an object, as each row must be.");
      }
      begun = true;
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String name = parser.currentName();
        parser.nextToken();
        member.take(name);
      }
      return true;
    } catch (JsonProcessingException e) {
      line = begun ? line : parser.currentLocation().getLineNr() - 1L;
      throw new RowReader.BadRowException(
          "this is not one whole JSON object: "
              + TextEncoding.printable(e.getOriginalMessage())
                  .replaceFirst("(?s)(\\s*\\(start marker|\n).*", "")
              + ".");
    }
  }

  /** The line breaks before the latest object, or at the end all of them. */
  long line() {
    return line;
  }

  /** Copies the parser's value as it is spelled, and leaves the parser at its end. */
  static void copy(JsonParser parser, JsonGenerator out) throws IOException {
    for (int depth = 0; ; parser.nextToken()) {
      JsonToken token = parser.currentToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (token.isNumeric()) {
        out.writeRawValue(parser.getText());
      } else {
        out.copyCurrentEvent(parser);
      }
      if (depth == 0) {
        return;
      }
    }
  }

  /** The JSON text of the parser's value. */
  static String text(JsonParser parser) throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator out = JSON.createGenerator(text)) {
      copy(parser, out);
    }
    return text.toString();
  }

  @Override
  public void close() throws IOException {
    parser.close();
  }
}
