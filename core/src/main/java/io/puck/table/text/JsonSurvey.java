package io.puck.table.text;

import io.puck.table.RowReader;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What some JSON text holds, which only a pass over all of it can show.
 *
 * @param fault what stopped the pass, with its line; null if nothing did
 * @param isNested whether every value of every row is an object or an array
 */
public record JsonSurvey(
    SortedMap<String, JsonType> columns, long rows, boolean isNested, @Nullable String fault)
    implements Serializable {
  /** Keys past this number are data, not names. */
  private static final int MOST_COLUMNS = 100_000;

  public static JsonSurvey of(Reader text) throws IOException {
    Map<String, JsonType> columns = new HashMap<>();
    boolean[] isNested = {true};
    long rows = 0;
    String fault = null;
    try (JsonObjects objects = new JsonObjects(text)) {
      JsonObjects.Member member =
          name -> {
            columns.merge(name, JsonType.of(objects.parser), JsonType::with);
            isNested[0] &= objects.parser.currentToken().isStructStart();
            objects.parser.skipChildren();
            if (columns.size() > MOST_COLUMNS) {
              throw new RowReader.BadRowException(
                  "the rows have more than "
                      + MOST_COLUMNS
                      + " keys, the most that a table may have.");
            }
          };
      try {
        while (objects.next(member)) {
          rows++;
        }
      } catch (RowReader.BadRowException e) {
        fault = "line " + (objects.line() + 1) + ": " + e.getMessage();
      }
    }
    SortedMap<String, JsonType> named = new TreeMap<>();
    columns.forEach((key, type) -> named.merge(JsonRows.name(key), type, JsonType::with));
    return new JsonSurvey(named, rows, isNested[0], fault);
  }

  /** That of this text and then some more. */
  public JsonSurvey then(JsonSurvey more) {
    SortedMap<String, JsonType> all = new TreeMap<>(columns);
    more.columns.forEach((name, type) -> all.merge(name, type, JsonType::with));
    return new JsonSurvey(
        all, rows + more.rows, isNested && more.isNested, fault == null ? more.fault : fault);
  }

  /** Whether the text is one object that holds the whole table, for {@link JsonColumns}. */
  public boolean isOneObject() {
    return fault == null && rows == 1 && isNested && !columns.isEmpty();
  }
}
