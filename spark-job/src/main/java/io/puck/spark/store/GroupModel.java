package io.puck.spark.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.util.RawValue;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.spark.input.Sources;
import java.io.Serializable;

/**
 * What scoring needs of one group of a formula's run with {@code --by}: a line of {@code
 * models.jsonl}.
 *
 * @param file the one that holds its draws
 * @param json its model, which is parsed only when it is needed
 */
public record GroupModel(String label, String file, int draws, String json)
    implements Serializable {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Its draws are in the run's file of some number. */
  public static GroupModel of(String label, int part, int draws, Calibration model) {
    return new GroupModel(label, RunFolder.part(part), draws, ModelFile.format(model).strip());
  }

  public Calibration model() {
    return ModelFile.parse(json, RunFolder.MODELS);
  }

  String line() {
    return JSON.createObjectNode()
        .put("group", label)
        .put("file", file)
        .put("draws", draws)
        .putRawValue("model", new RawValue(json))
        .toString();
  }

  static GroupModel parse(String line, String name) {
    try {
      JsonNode root = JSON.readTree(line);
      return new GroupModel(
          root.required("group").asText(),
          root.required("file").asText(),
          root.required("draws").asInt(),
          root.required("model").toString());
    } catch (JsonProcessingException | IllegalArgumentException e) {
      throw new BadInputException(name + " is damaged: " + Sources.firstLine(e));
    }
  }
}
