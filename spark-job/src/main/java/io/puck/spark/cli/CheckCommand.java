package io.puck.spark.cli;

import io.puck.spark.files.InputFile;
import io.puck.spark.job.StanSpec;
import io.puck.stan.Inspection;
import io.puck.stan.syntax.Block;
import io.puck.table.Cells;
import io.puck.table.Conventions;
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

  @Mixin ProgramFlags flags = new ProgramFlags();

  @Option(
      names = "--init",
      paramLabel = "FILE|R",
      description = "Where to test the gradient, or the radius of a random point (default 2).")
  @Nullable String init;

  @Override
  public Integer call() {
    Configuration files = InputFile.configuration();
    StanSpec plain = flags.compile(model);
    if (flags.data == null
        && flags.constants == null
        && !plain.program().declared(Block.DATA::equals).isEmpty()) {
      plain.program().compiled().verify();
      System.out.println("The program compiles. Give --data to test it further.");
      return 0;
    }
    StanSpec spec = init == null ? plain : plain.withInit(init);
    Consumer<String> warn = warning -> System.err.println("Warning: " + warning);
    print(
        flags.hasTable()
            ? Sessions.with(
                false, spark -> spec.inspect(flags.table(spark, Conventions.DEFAULT), files, warn))
            : spec.inspect(null, files, warn));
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
