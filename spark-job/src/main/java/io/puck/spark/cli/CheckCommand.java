package io.puck.spark.cli;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.spark.input.Sources;
import io.puck.spark.input.StanFiles;
import io.puck.spark.job.StanSpec;
import io.puck.stan.Inspection;
import io.puck.stan.StanProgram;
import io.puck.stan.syntax.Block;
import io.puck.table.Cells;
import io.puck.table.Conventions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck check}. It starts Spark only to read a table. */
@Command(
    name = "check",
    description = "Compile a Stan program, bind its data and test its gradient, without sampling.")
final class CheckCommand implements Callable<Integer> {
  @Parameters(paramLabel = "MODEL", description = "The Stan program.")
  String model = "";

  @Option(
      names = "--include-paths",
      paramLabel = "DIR",
      split = ",",
      description = "Folders in which #include looks first.")
  List<String> includePaths = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description =
          "Stan's JSON, R's dump format, or a table in files. Without it, a program that has data"
              + " is only compiled.")
  @Nullable String data;

  @Mixin CsvFlags csv = new CsvFlags();

  @Option(
      names = "--constants",
      paramLabel = "FILE",
      description = "The program's data that are not in the table.")
  @Nullable String constants;

  @Option(
      names = "--init",
      paramLabel = "FILE|R",
      description = "Where to test the gradient, or the radius of a random point (default 2).")
  @Nullable String init;

  @Override
  public Integer call() {
    Configuration files = InputFile.configuration();
    StanProgram program = StanFiles.compile(model, includePaths, files);
    Consumer<String> warn = warning -> System.err.println("Warning: " + warning);
    program.warnings().forEach(warn);
    if (data == null && constants == null && !program.declared(Block.DATA::equals).isEmpty()) {
      program.compiled().verify();
      System.out.println("The program compiles. Give --data to test it further.");
      return 0;
    }
    boolean isTable = data != null && !StanFiles.isJson(data, files);
    if (data != null && !isTable && constants != null) {
      throw new BadInputException(
          "--constants goes with a table, but "
              + data
              + " is Stan's JSON. Put all the values in it.");
    }
    StanSpec plain =
        new StanSpec(program, isTable || data == null ? constants : data, null, List.of());
    StanSpec spec = init == null ? plain : plain.withInit(init);
    print(
        !isTable
            ? spec.inspect(null, files, warn)
            : Sessions.with(
                false,
                spark ->
                    spec.inspect(
                        Sources.files(
                            spark,
                            requireNonNull(data),
                            csv.options(),
                            csv.marks()
                                .map(Conventions.DEFAULT::withMissing)
                                .orElse(Conventions.DEFAULT),
                            false),
                        files,
                        warn)));
    return 0;
  }

  private static void print(Inspection found) {
    System.out.printf(
        Locale.ROOT,
        "The program compiles and takes its data. It has %,d unconstrained parameters.%nAt the"
            + " point tried, the log density is %.6g, and the gradient agrees with finite"
            + " differences.%nA gradient takes %.3g ms.%n",
        found.coordinates(),
        found.logDensity(),
        1000 * found.seconds());
    found
        .profiles()
        .forEach(
            (name, seconds) ->
                System.out.printf(
                    Locale.ROOT,
                    "  profile %s: %.3g ms, %.0f%%%n",
                    Cells.quote(name),
                    1000 * seconds,
                    100 * seconds / found.seconds()));
  }
}
