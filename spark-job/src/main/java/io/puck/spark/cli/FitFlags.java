package io.puck.spark.cli;

import io.puck.sampler.options.Option;
import io.puck.sampler.options.Options;
import io.puck.spark.Puck;
import io.puck.spark.job.Request;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Gives {@code puck fit} a flag for each option of the sampler and of the job. */
final class FitFlags implements IModelTransformer {
  @Override
  public CommandSpec transform(CommandSpec command) {
    Request.OPTIONS.forEach(option -> command.addOption(flag(option)));
    return command;
  }

  private static OptionSpec flag(Option<?> option) {
    OptionSpec.Builder flag =
        OptionSpec.builder("--" + option.name())
            .paramLabel(option.label())
            .description(option.description())
            .initialValue(null);
    return (switch (option.syntax()) {
          case INTEGER -> flag.type(Integer.class);
          case LONG -> flag.type(Long.class);
          case REAL -> flag.type(Double.class);
          case TEXT -> flag.type(String.class);
          case OPTIONAL_TEXT ->
              flag.type(String.class)
                  .arity("0..1")
                  .fallbackValue(Options.label((Enum<?>) option.reader().apply("true")));
          case REALS -> flag.type(List.class).auxiliaryTypes(Double.class).splitRegex(",");
          case NAMED_REALS -> flag.type(Map.class).auxiliaryTypes(String.class, Double.class);
        })
        .build();
  }

  /** Sets each that the command line or its job file has given. */
  static Puck apply(CommandSpec command, Puck puck) {
    for (Option<?> option : Request.OPTIONS) {
      for (String value : texts(command.findOption(option.name()).getValue())) {
        puck = puck.option(option.name(), value);
      }
    }
    return puck;
  }

  private static List<String> texts(@Nullable Object value) {
    if (value instanceof Map<?, ?> named) {
      return named.entrySet().stream().map(each -> each.getKey() + "=" + each.getValue()).toList();
    }
    if (value instanceof List<?> list) {
      return List.of(list.stream().map(String::valueOf).collect(Collectors.joining(",")));
    }
    return value == null ? List.of() : List.of(value.toString());
  }
}
