package io.puck.spark.cli;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.spark.input.Sources;
import io.puck.spark.input.SparkSource;
import io.puck.spark.input.StanFiles;
import io.puck.spark.job.StanSpec;
import io.puck.stan.StanProgram;
import io.puck.table.Conventions;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Where a Stan program's includes and data are, for the commands that do not fit it. */
final class ProgramFlags {
  @Option(
      names = "--include-paths",
      paramLabel = "DIR",
      split = ",",
      description = "Folders in which #include looks first.")
  List<String> includePaths = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description = "Stan's JSON, R's dump format, or a table in files.")
  @Nullable String data;

  @Mixin CsvFlags csv = new CsvFlags();

  @Option(
      names = "--constants",
      paramLabel = "FILE",
      description = "The program's data that are not in the table.")
  @Nullable String constants;

  boolean hasTable() {
    return data != null && !StanFiles.isJson(data, InputFile.configuration());
  }

  /** With any data that are not in a table. */
  StanSpec compile(String model) {
    StanProgram program = StanFiles.compile(model, includePaths, InputFile.configuration());
    program.warnings().forEach(warning -> System.err.println("Warning: " + warning));
    if (data == null || hasTable()) {
      return new StanSpec(program, constants, null, List.of());
    }
    if (constants != null) {
      throw new BadInputException(
          "--constants goes with a table, but "
              + data
              + " is Stan's JSON. Put all the values in it.");
    }
    return new StanSpec(program, data, null, List.of());
  }

  /** Null if there is none. */
  @Nullable SparkSource table(SparkSession spark, Conventions usual) {
    return !hasTable()
        ? null
        : Sources.files(
            spark,
            requireNonNull(data),
            csv.options(),
            csv.marks().map(usual::withMissing).orElse(usual),
            false);
  }
}
