package io.puck.spark.store;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.puck.model.BadInputException;
import io.puck.sampler.options.Options;
import io.puck.table.Conventions;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.apache.spark.sql.SparkSession;

/** The content of {@code run.json}. */
public final class RunRecord {
  private static final int FORMAT = 2;

  /** Says whether cells are read as format 1 read them. */
  private static final String LEGACY = "began-in-format-1";

  /** Each takes a record of one format, from 1, to the next. */
  private static final List<Consumer<ObjectNode>> MIGRATIONS =
      List.of(root -> root.put(LEGACY, true));

  private static final ObjectMapper JSON = new ObjectMapper();

  /** How far a run has come. */
  public enum Status {
    RUNNING,
    CONVERGED,
    NOT_CONVERGED,
    FAILED
  }

  private final ObjectNode root;

  private RunRecord(ObjectNode root) {
    this.root = root;
  }

  /** A run that is about to sample. The request is what a repeated command must match. */
  public static RunRecord start(Map<String, String> request, long seed) {
    RunRecord record = new RunRecord(JSON.createObjectNode().put("format", FORMAT));
    record.setStatus(Status.RUNNING);
    record.root.put("seed", seed);
    record.set("request", request);
    return record;
  }

  /** Empty if the text is not a run's record at all. */
  static Optional<RunRecord> parse(String text, String folder) {
    JsonNode root;
    try {
      root = JSON.readTree(text);
    } catch (JsonProcessingException e) {
      return Optional.empty();
    }
    if (!root.path("format").isInt() || !root.path("versions").has("puck")) {
      return Optional.empty();
    }
    if (root.path("format").asInt() > FORMAT) {
      throw new BadInputException(
          folder
              + " was written by a newer Puck, in format "
              + root.path("format")
              + ". This one reads formats up to "
              + FORMAT
              + ". Use that Puck, or a later one.");
    }
    ObjectNode record = (ObjectNode) root;
    MIGRATIONS.stream()
        .skip(Math.max(0, root.path("format").asInt() - 1))
        .forEach(step -> step.accept(record));
    return Optional.of(new RunRecord(record.put("format", FORMAT)));
  }

  public void setConventions(Conventions conventions) {
    set("missing", conventions.missing());
    root.put(LEGACY, conventions.legacy());
  }

  /** How the run read its cells, which is how any others for it must be read. */
  public Conventions conventions(SparkSession spark) {
    Conventions marked =
        root.has("missing")
            ? Conventions.DEFAULT.withMissing(list("missing"))
            : Conventions.DEFAULT;
    return root.path(LEGACY).asBoolean()
        ? marked.asLegacy(
            ZoneId.of(spark.conf().get("spark.sql.session.timeZone"), ZoneId.SHORT_IDS))
        : marked;
  }

  /** Where the data were read from; empty for a DataFrame or a table. */
  public String dataPath() {
    return root.path("data").path("path").asText();
  }

  /** Sets a field to a string, a number, or a list or map of them. */
  public void set(String field, Object value) {
    root.set(field, JSON.valueToTree(value));
  }

  public void setStatus(Status status) {
    root.put("status", Options.label(status));
  }

  public boolean is(Status status) {
    return status().equals(Options.label(status));
  }

  String status() {
    return root.path("status").asText();
  }

  /** Whether {@code --max-time} cut the run short. */
  public boolean isStopped() {
    return root.path("stopped").asBoolean();
  }

  /** The version of Puck that is running. */
  public static String version() {
    return Objects.requireNonNullElse(
        RunRecord.class.getPackage().getImplementationVersion(), "development");
  }

  public long seed() {
    return root.path("seed").asLong();
  }

  /** The values that a field holds by name, as text. */
  public Map<String, String> texts(String field) {
    Map<String, String> texts = new TreeMap<>();
    root.path(field)
        .properties()
        .forEach(entry -> texts.put(entry.getKey(), entry.getValue().asText()));
    return texts;
  }

  public List<String> list(String field) {
    List<String> items = new ArrayList<>();
    root.path(field).forEach(item -> items.add(item.asText()));
    return items;
  }

  /** Whether the run was fitted to these columns with this fingerprint. */
  public boolean hasData(Collection<String> columns, String fingerprint) {
    JsonNode data = root.path("data");
    return data.path("fingerprint").asText().equals(fingerprint)
        && data.path("columns").equals(JSON.valueToTree(columns));
  }

  String toJson() {
    return root.toPrettyString() + "\n";
  }
}
