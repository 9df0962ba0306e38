package io.puck.spark.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.family.Family;
import io.puck.sampler.options.Options;
import io.puck.spark.input.Sources;
import io.puck.table.Column;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The content of {@code model.json}: what a formula has taken from its training data. */
final class ModelFile {
  private static final ObjectMapper JSON = new ObjectMapper();

  private ModelFile() {}

  static String format(Calibration model) {
    ObjectNode root =
        JSON.createObjectNode()
            .put("formula", model.formula())
            .put("family", model.family().label());
    root.set("available", JSON.valueToTree(model.available()));
    ArrayNode columns = root.putArray("columns");
    for (Column column : model.columns()) {
      columns
          .addObject()
          .put("name", column.name())
          .put("type", Options.label(column.type()))
          .set("levels", JSON.valueToTree(column.levels()));
    }
    root.set("bases", JSON.valueToTree(model.bases()));
    root.set("groups", JSON.valueToTree(model.groups()));
    root.set("categories", JSON.valueToTree(model.categories()));
    return root + "\n";
  }

  static Calibration parse(String text, String file) {
    try {
      JsonNode root = JSON.readTree(text);
      Map<String, List<double[]>> bases = new TreeMap<>();
      root.required("bases")
          .properties()
          .forEach(
              basis ->
                  bases.put(
                      basis.getKey(),
                      list(basis.getValue(), array -> JSON.convertValue(array, double[].class))));
      return new Calibration(
          root.required("formula").asText(),
          Family.parse(root.required("family").asText()),
          texts(root.required("available")),
          list(root.required("columns"), ModelFile::column),
          bases,
          list(root.required("groups"), levels -> list(levels, ModelFile::texts)),
          texts(root.required("categories")));
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw new BadInputException(file + " is damaged: " + Sources.firstLine(e));
    }
  }

  /** A column's place in a chunk is set by whatever reads it. */
  private static Column column(JsonNode node) {
    return new Column(
        node.required("name").asText(),
        -1,
        Column.Type.valueOf(node.required("type").asText().toUpperCase(Locale.ROOT)),
        texts(node.required("levels")));
  }

  private static List<String> texts(JsonNode array) {
    return list(array, JsonNode::asText);
  }

  private static <T> List<T> list(JsonNode array, Function<JsonNode, T> element) {
    return IntStream.range(0, array.size()).mapToObj(array::get).map(element).toList();
  }
}
