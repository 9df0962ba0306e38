package io.puck.spark.cli;

import io.puck.bench.fuzz.Oracle;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import picocli.CommandLine;

/** A {@code --config} file, as far as the options' values. The command is not run. */
public final class YamlFuzzer {
  private static final CommandLine COMMAND = new CommandLine(new FitCommand());
  private static final Oracle ORACLE =
      new Oracle("In a\\.yaml, line \\d+|--config a\\.yaml must hold lines", YamlFuzzer::apply);

  private YamlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    ORACLE.check(input);
  }

  private static void apply(byte[] input) throws IOException {
    // This also undoes the last input.
    COMMAND.parseArgs("--thin=2");
    ConfigFile.apply("a.yaml", new ByteArrayInputStream(input), COMMAND.getCommandSpec());
  }
}
