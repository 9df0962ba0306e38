package io.puck.spark.offer;

import java.lang.invoke.MethodType;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** What a command and those below it accept, by picocli's model of them. */
final class Flags {
  /** The types whose every value a type also takes. */
  private static final Map<String, List<String>> NARROWER =
      Map.of(
          "Long", List.of("Integer"),
          "Double", List.of("Integer"),
          "String", List.of("Integer", "Long", "Double"));

  private Flags() {}

  static void describe(Offer offer, String name, CommandSpec command) {
    offer.add(name, "command");
    for (OptionSpec option : command.options()) {
      for (String flag : option.names()) {
        describeValues(offer, name, flag, option);
        if (!option.fallbackValue().isEmpty()) {
          offer.add(name, flag + " alone means " + option.fallbackValue());
        }
      }
      // A job file knows an option only by its longest name, so a longer alias would break it.
      if (command.findOption("--config") != null) {
        offer.add(name, option.longestName() + " is its option's longest name");
      }
      if (option.required()) {
        offer.require(name, option.longestName());
      }
    }
    for (PositionalParamSpec argument : command.positionalParameters()) {
      String place = "argument " + (argument.index().min() + 1);
      describeValues(offer, name, place, argument);
      if (argument.required()) {
        offer.require(name, place);
      }
    }
    command
        .subcommands()
        .forEach((word, below) -> describe(offer, name + " " + word, below.getCommandSpec()));
  }

  private static void describeValues(Offer offer, String command, String name, ArgSpec argument) {
    String takes = name + " takes " + argument.arity();
    if (argument.arity().max() == 0) {
      offer.add(command, name + " takes nothing");
      return;
    }
    String type =
        Stream.of(argument.auxiliaryTypes())
            .map(each -> MethodType.methodType(each).wrap().returnType().getSimpleName())
            .collect(Collectors.joining("="));
    offer.add(command, takes + " " + type);
    NARROWER
        .getOrDefault(type, List.of())
        .forEach(each -> offer.imply(command, takes + " " + each));
    if (argument.isMultiValue()) {
      offer.add(command, name + " may be repeated");
    }
    if (!argument.splitRegex().isEmpty()) {
      offer.add(command, name + " is split at '" + argument.splitRegex() + "'");
    }
  }
}
