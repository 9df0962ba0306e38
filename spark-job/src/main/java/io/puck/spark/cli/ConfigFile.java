package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.spark.input.InputFile;
import io.puck.table.TextEncoding;
import java.io.IOException;
import java.io.Reader;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.apache.hadoop.conf.Configuration;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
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

  private final String name;

  private ConfigFile(String name) {
    this.name = name;
  }

  /** Sets each option that the file has and the command line does not. */
  static void apply(String name, CommandSpec command) {
    new ConfigFile(name).apply(command);
  }

  private void apply(CommandSpec command) {
    List<String> keys =
        command.options().stream()
            .map(option -> option.longestName().substring(2))
            .filter(key -> !NOT_KEYS.contains(key))
            .toList();
    Set<String> seen = new HashSet<>();
    for (NodeTuple entry : load().getValue()) {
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
    CommandLine parser = new CommandLine(new FitCommand()).setExpandAtFiles(false);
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

  private MappingNode load() {
    Configuration hadoop = InputFile.configuration();
    InputFile file = InputFile.list(name, hadoop).get(0);
    if (file.length() > LARGEST) {
      throw new BadInputException(
          "--config " + name + " is larger than 1 MB, so it is not a job file.");
    }
    try (Reader text = TextEncoding.open(file.open(hadoop))) {
      if (new Compose(LoadSettings.builder().setLabel(name).build())
              .composeReader(text)
              .orElse(null)
          instanceof MappingNode mapping) {
        return mapping;
      }
      throw new BadInputException("--config " + name + " must hold lines such as 'chains: 4'.");
    } catch (IOException | YamlEngineException | StackOverflowError e) {
      throw new BadInputException(
          "--config "
              + name
              + " is not valid YAML: "
              + Objects.requireNonNullElse(e.getMessage(), "it is nested too deeply").strip());
    }
  }

  private String scalar(Node node) {
    if (node instanceof ScalarNode scalar && !scalar.getValue().isEmpty()) {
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
