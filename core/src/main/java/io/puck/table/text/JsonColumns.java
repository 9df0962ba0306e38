package io.puck.table.text;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Rewrites a table that is one JSON object as an array of rows. The object may hold a column under
 * each key, as pandas and R write one by default; or a row under each number; or pandas' "columns"
 * and "data". It is held in memory.
 */
public final class JsonColumns {
  private JsonColumns() {}

  /** The text must have passed {@link JsonSurvey#isOneObject}. */
  public static Reader asRows(Reader text, String file) throws IOException {
    Map<String, Map<String, String>> table = new LinkedHashMap<>();
    try (JsonObjects objects = new JsonObjects(text)) {
      objects.next(
          key -> {
            if (table.put(key, members(objects.parser, file)) != null) {
              throw repeated(file, key);
            }
          });
    }
    StringWriter rows = new StringWriter();
    try (JsonGenerator out = JsonObjects.JSON.createGenerator(rows)) {
      out.writeStartArray();
      for (Map<String, String> row : rows(table, file)) {
        out.writeStartObject();
        for (Map.Entry<String, String> cell : row.entrySet()) {
          out.writeFieldName(cell.getKey());
          out.writeRawValue(cell.getValue());
        }
        out.writeEndObject();
      }
      out.writeEndArray();
    }
    return new StringReader(rows.toString());
  }

  private static List<Map<String, String>> rows(Map<String, Map<String, String>> table, String file)
      throws IOException {
    if (table.containsKey("columns")
        && table.containsKey("data")
        && Set.of("columns", "index", "data").containsAll(table.keySet())) {
      return split(table.get("columns").values(), table.get("data").values(), file);
    }
    Set<String> index = table.values().iterator().next().keySet();
    if (areNumbers(table.keySet()) && !areNumbers(index)) {
      return List.copyOf(table.values());
    }
    for (Map.Entry<String, Map<String, String>> column : table.entrySet()) {
      if (!column.getValue().keySet().equals(index)) {
        throw new BadInputException(
            file
                + " is one JSON object, so its keys were taken for columns, but "
                + Cells.quote(column.getKey())
                + " does not have the rows that the first has. Write an object for each row.");
      }
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (String label : index) {
      Map<String, String> row = new LinkedHashMap<>();
      table.forEach((name, column) -> row.put(name, requireNonNull(column.get(label))));
      rows.add(row);
    }
    return rows;
  }

  private static boolean areNumbers(Set<String> keys) {
    return keys.stream().noneMatch(key -> Double.isNaN(Cells.number(key)));
  }

  private static List<Map<String, String>> split(
      Collection<String> header, Collection<String> data, String file) throws IOException {
    List<String> names = new ArrayList<>();
    for (String name : header) {
      try (JsonParser parser = JsonObjects.JSON.createParser(name)) {
        parser.nextToken();
        names.add(parser.getText());
      }
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (String array : data) {
      try (JsonParser parser = JsonObjects.JSON.createParser(array)) {
        Collection<String> cells =
            parser.nextToken() == JsonToken.START_ARRAY
                ? members(parser, file).values()
                : List.of();
        if (cells.size() != names.size()) {
          throw new BadInputException(
              "In "
                  + file
                  + ", row "
                  + (rows.size() + 1)
                  + ": this is not an array with a value for each of the \"columns\".");
        }
        Map<String, String> row = new LinkedHashMap<>();
        for (String cell : cells) {
          String name = names.get(row.size());
          if (row.put(name, cell) != null) {
            throw repeated(file, name);
          }
        }
        rows.add(row);
      }
    }
    return rows;
  }

  /** The JSON text of each member of an object, or of an array by position. */
  private static Map<String, String> members(JsonParser parser, String file) throws IOException {
    Map<String, String> members = new LinkedHashMap<>();
    while (!parser.nextToken().isStructEnd()) {
      String key = String.valueOf(members.size());
      if (parser.currentToken() == JsonToken.FIELD_NAME) {
        key = parser.currentName();
        parser.nextToken();
      }
      if (members.put(key, JsonObjects.text(parser)) != null) {
        throw repeated(file, key);
      }
    }
    return members;
  }

  private static BadInputException repeated(String file, String key) {
    return new BadInputException(
        file + " has the key " + Cells.quote(key) + " twice in one object.");
  }
}
