package io.puck.table.text;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.puck.table.Cells;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.IOException;
import java.io.Reader;
import java.text.Normalizer;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads JSON objects as rows. A key that an object lacks is a missing value. */
public final class JsonRows implements RowReader {
  private final JsonObjects objects;
  private final JsonParser parser;
  private final TextEncoding encoding;
  private final Projection projection;
  private final JsonType[] types;
  private final Map<String, Integer> positions = new HashMap<>();
  private final BitSet seen = new BitSet();
  private final JsonObjects.Member member = this::take;
  private @Nullable RowSink sink;

  /**
   * @param types of all the file's columns, from its {@link JsonSurvey}
   */
  public JsonRows(
      Reader text, TextEncoding encoding, Map<String, JsonType> types, Projection projection)
      throws IOException {
    this.objects = new JsonObjects(text);
    this.parser = objects.parser;
    this.encoding = encoding;
    this.projection = projection;
    this.types = projection.columns().stream().map(types::get).toArray(JsonType[]::new);
  }

  static String name(String key) {
    return Normalizer.normalize(TextEncoding.printable(key), Normalizer.Form.NFC);
  }

  @Override
  public boolean next(RowSink sink) throws IOException {
    this.sink = sink;
    seen.clear();
    boolean found = objects.next(member);
    for (int column = 0; found && column < types.length; column++) {
      if (types[column] != null && !seen.get(column)) {
        sink.missing(column);
      }
    }
    return found;
  }

  private void take(String key) throws IOException {
    Integer column = positions.get(key);
    if (column == null) {
      column = projection.position(name(key));
      positions.put(key, column);
    }
    if (column < 0) {
      parser.skipChildren();
      return;
    }
    if (seen.get(column) && projection.isUsed(column)) {
      throw new BadRowException("this object has the key " + Cells.quote(key) + " twice.");
    }
    seen.set(column);
    put(requireNonNull(sink), column, key);
  }

  private void put(RowSink sink, int column, String key) throws IOException {
    JsonToken token = parser.currentToken();
    boolean used = projection.isUsed(column);
    if (token == JsonToken.VALUE_NULL) {
      sink.missing(column);
    } else if (token.isStructStart() && used && !projection.isText(column)) {
      throw new BadRowException(
          "column '" + key + "' holds an object or an array. Give each of its values a column.");
    } else if (token.isNumeric() && used && types[column] == JsonType.REAL) {
      double value =
          Cells.decimal(
              parser.getTextCharacters(),
              parser.getTextOffset(),
              parser.getTextOffset() + parser.getTextLength());
      sink.number(column, Double.isNaN(value) ? parser.getDoubleValue() : value);
    } else if (token.isNumeric()) {
      sink.text(
          column,
          parser.getTextCharacters(),
          parser.getTextOffset(),
          parser.getTextOffset() + parser.getTextLength());
    } else {
      String text = token.isStructStart() ? JsonObjects.text(parser) : parser.getText();
      if (used && !encoding.isSound(text)) {
        throw new BadRowException(TextEncoding.fault(name(key)));
      }
      sink.text(column, TextEncoding.printable(text));
    }
  }

  @Override
  public long line() {
    return objects.line();
  }

  @Override
  public void close() throws IOException {
    objects.close();
  }
}
