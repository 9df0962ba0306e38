package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.spark.files.InputFile;
import io.puck.spark.files.Listing;
import io.puck.table.text.TextEncoding;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.snakeyaml.engine.v2.common.ScalarStyle;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** A YAML job file, whose keys are the names of options. */
final class ConfigFile {
  private static final int LARGEST = 1 << 20;
  private static final Set<String> NOT_KEYS = Set.of("config", "help", "version", "verbose");
  private static final Set<ScalarStyle> QUOTED =
      Set.of(ScalarStyle.SINGLE_QUOTED, ScalarStyle.DOUBLE_QUOTED);

  private final String name;
  private final CommandLine parser = new CommandLine(new FitCommand()).setExpandAtFiles(false);

  private ConfigFile(String name) {
    this.name = name;
  }

  /** Sets each option that the file has and the command line does not. */
  static void apply(String name, CommandSpec command) {
    Configuration hadoop = InputFile.configuration();
    try (InputStream bytes = Listing.of(name, hadoop).files().get(0).open(hadoop)) {
      apply(name, bytes, command);
    } catch (IOException e) {
      throw new BadInputException("Cannot read --config " + name + ": " + e.getMessage());
    }
  }

  /** The same for a file that is already open. */
  static void apply(String name, InputStream bytes, CommandSpec command) throws IOException {
    MappingNode entries = load(name, bytes);
    new ConfigFile(name).apply(entries, command);
  }

  private void apply(MappingNode entries, CommandSpec command) {
    List<String> keys =
        command.options().stream()
            .map(option -> option.longestName().substring(2))
            .filter(key -> !NOT_KEYS.contains(key))
            .toList();
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : entries.getValue()) {
      String key = scalar(entry.getKeyNode());
      if (!keys.contains(key)) {
        throw error(
            entry.getKeyNode(), "there is no option '" + key + "'. " + Spelling.suggest(key, keys));
      }
      if (!seen.add(key)) {
        throw error(
            entry.getKeyNode(), "'" + key + "' is given twice. Write several priors as a list.");
      }
      OptionSpec option = command.findOption(key);
      if (!command.commandLine().getParseResult().hasMatchedOption(option)) {
        option.setValue(value(option, entry.getValueNode()));
      }
    }
  }

  /**
   * Converts by parsing the entry as a command line of its own, so that both take the same values.
   */
  private Object value(OptionSpec option, Node node) {
    List<Node> values =
        option.isMultiValue() && node instanceof SequenceNode list
            ? list.getValue()
            : List.of(node);
    if (values.stream().mapToLong(each -> scalar(each).length()).sum() > LARGEST) {
      throw error(node, "with its aliases written out, this list is larger than 1 MB.");
    }
    try {
      parser.parseArgs(
          values.stream()
              .map(each -> option.longestName() + "=" + scalar(each))
              .toArray(String[]::new));
    } catch (CommandLine.ParameterException e) {
      throw error(node, e.getMessage() + ".");
    }
    return parser.getCommandSpec().findOption(option.longestName()).getValue();
  }

  private static MappingNode load(String name, InputStream stream) throws IOException {
    byte[] bytes = stream.readNBytes(LARGEST + 1);
    if (bytes.length > LARGEST) {
      throw new BadInputException(
          "--config " + name + " is larger than 1 MB, so it is not a job file.");
    }
    StringWriter text = new StringWriter();
    TextEncoding.open(new ByteArrayInputStream(bytes)).transferTo(text);
    if (YamlReader.read(name, text.toString()).orElse(null) instanceof MappingNode mapping) {
      return mapping;
    }
    throw new BadInputException("--config " + name + " must hold lines such as 'chains: 4'.");
  }

  /** An empty value must be in quotes, since a key with nothing after it is likely a slip. */
  private String scalar(Node node) {
    if (node instanceof ScalarNode scalar
        && (!scalar.getValue().isEmpty() || QUOTED.contains(scalar.getScalarStyle()))) {
      return scalar.getValue();
    }
    throw error(node, "expected one value.");
  }

  private BadInputException error(Node node, String message) {
    return new BadInputException(
        "In "
            + name
            + node.getStartMark().map(mark -> ", line " + (mark.getLine() + 1)).orElse("")
            + ": "
            + message);
  }
}
