package io.puck.stan.data;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Reads Stan's JSON: one object, with a number or nested arrays of numbers under each name. */
final class StanJson {
  private static final JsonFactory JSON =
      JsonFactory.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private final JsonParser in;
  private final List<Integer> dims = new ArrayList<>();
  private final DoubleStream.Builder values = DoubleStream.builder();

  /** The elements of any tuples here, by their numbers. */
  private final Map<String, StanJson> elements = new LinkedHashMap<>();

  private int rank = -1;
  private String fault = "";

  private StanJson(JsonParser in) {
    this.in = in;
  }

  /** Every name in the file; those that are not wanted have no values. */
  static Map<String, Supplied> read(Reader text, String file, Set<String> wanted)
      throws IOException {
    JsonParser in = JSON.createParser(new Infinities(text));
    try {
      return read(in, file, wanted);
    } catch (JsonProcessingException e) {
      // Jackson's limits, on nesting and on the length of a number or a string, name no place.
      throw error(
          file,
          requireNonNullElse(e.getLocation(), in.currentLocation()),
          "this is not valid JSON: "
              + e.getOriginalMessage().replaceFirst("\\s*\\((for|start marker)[\\s\\S]*", ""));
    } finally {
      in.close();
    }
  }

  private static Map<String, Supplied> read(JsonParser in, String file, Set<String> wanted)
      throws IOException {
    Map<String, Supplied> all = new LinkedHashMap<>();
    if (in.nextToken() != JsonToken.START_OBJECT) {
      throw error(
          file,
          in.getTokenLocation(),
          "Stan's data are one JSON object, such as {\"N\": 2, \"y\": [1, 0]}.");
    }
    while (in.nextToken() == JsonToken.FIELD_NAME) {
      String name = in.currentName();
      JsonLocation location = in.getTokenLocation();
      StanJson value = new StanJson(in);
      in.nextToken();
      if (wanted.contains(name)) {
        value.read(0);
      } else {
        in.skipChildren();
      }
      if (all.containsKey(name) && wanted.contains(name)) {
        throw error(file, location, "'" + name + "' is given twice.");
      }
      value.finish(name, file + ", line " + location.getLineNr(), List.of(), all);
    }
    if (in.nextToken() != null) {
      throw error(
          file,
          in.getTokenLocation(),
          "there is more after the object ends. Stan's data are one JSON object; name a file of"
              + " JSON lines *.jsonl.");
    }
    return all;
  }

  private static BadInputException error(String file, JsonLocation location, String message) {
    String place =
        ", line " + location.getLineNr() + ", column " + Math.max(1, location.getColumnNr());
    return new BadInputException("In " + file + place + ": " + message);
  }

  private void read(int depth) throws IOException {
    if (in.currentToken() != JsonToken.START_ARRAY) {
      if (rank >= 0 ? rank != depth : dims.size() > depth) {
        fail("mixes numbers and arrays");
      }
      rank = depth;
      if (in.currentToken() == JsonToken.START_OBJECT) {
        fail("holds an object, which is not a number");
        while (in.nextToken() == JsonToken.FIELD_NAME) {
          StanJson element = elements.computeIfAbsent(in.currentName(), key -> new StanJson(in));
          in.nextToken();
          element.read(0);
        }
      } else {
        values.add(number());
      }
      return;
    }
    if (dims.size() == depth) {
      dims.add(-1);
    }
    if (rank >= 0 && depth >= rank) {
      fail("mixes numbers and arrays");
    }
    int count = 0;
    for (; in.nextToken() != JsonToken.END_ARRAY; count++) {
      read(depth + 1);
    }
    int before = dims.set(depth, count);
    if (before >= 0 && before != count) {
      fail("has rows of both " + before + " and " + count + " elements");
    }
  }

  private double number() throws IOException {
    JsonToken token = in.currentToken();
    if (token.isNumeric()) {
      return in.getDoubleValue();
    }
    if (token.isBoolean()) {
      return in.getBooleanValue() ? 1 : 0;
    }
    String word = token == JsonToken.VALUE_STRING ? in.getText().toLowerCase(Locale.ROOT) : "";
    if (word.matches("[+-]?inf(inity)?")) {
      return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
    }
    if (token == JsonToken.VALUE_NULL || word.equals("na")) {
      fail("has a missing value, which Stan's data cannot have");
    } else if (!word.equals("nan")) {
      fail("holds the text " + Cells.quote(in.getText()) + ", which is not a number");
    }
    return Double.NaN;
  }

  private void fail(String why) {
    JsonLocation location = in.getTokenLocation();
    fault =
        fault.isEmpty()
            ? why + ", at line " + location.getLineNr() + ", column " + location.getColumnNr()
            : fault;
  }

  /** An array of tuples becomes an array for each leaf. */
  private void finish(String name, String where, List<Integer> outer, Map<String, Supplied> all) {
    List<Integer> whole = Stream.concat(outer.stream(), dims.stream()).toList();
    double[] numbers = values.build().toArray();
    boolean full =
        numbers.length == whole.stream().mapToLong(size -> size).reduce(1, (a, b) -> a * b);
    all.put(
        name,
        new Supplied(
            where,
            whole.stream().mapToInt(Integer::intValue).toArray(),
            numbers,
            fault.isEmpty() && !full ? "is missing from some of the tuples" : fault));
    elements.forEach((key, element) -> element.finish(name + ":" + key, where, whole, all));
  }
}
