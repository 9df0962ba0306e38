package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.spark.input.Sources;
import io.puck.spark.store.RunException;
import io.puck.spark.store.RunRecord;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point of {@code bin/puck} and of {@code spark-submit puck.jar}. */
@Command(
    name = "puck",
    description = "Exact Bayesian inference by Hamiltonian Monte Carlo on Apache Spark.",
    subcommands = {
      FitCommand.class,
      SummaryCommand.class,
      PredictCommand.class,
      LooCommand.class,
      ExportCommand.class,
      DiagnoseCommand.class
    },
    scope = ScopeType.INHERIT,
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:done",
      "1:failure of the program or cluster",
      "2:bad input",
      "3:finished but not converged, under --strict"
    })
public final class Main {
  private static final int FAILURE = 1;
  private static final int BAD_INPUT = 2;
  private static final int NOT_CONVERGED = 3;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show Spark's log, and the stack trace of a failure.")
  boolean verbose;

  private Main() {}

  public static void main(String[] arguments) {
    int code = run(arguments);
    // YARN counts any call of exit as a failure.
    if (code != 0) {
      System.exit(code);
    }
  }

  /** Runs a command, and returns its exit code. */
  public static int run(String... arguments) {
    Main main = new Main();
    try {
      return new CommandLine(main)
          .setExpandAtFiles(false)
          .setParameterExceptionHandler((e, given) -> usageError(e))
          .setExecutionStrategy(
              parsed -> {
                if (!main.verbose && parsed.hasSubcommand()) {
                  Sessions.silenceLog();
                }
                return new CommandLine.RunLast().execute(parsed);
              })
          .setExecutionExceptionHandler((e, command, parsed) -> main.report(e))
          .execute(arguments);
    } catch (OutOfMemoryError e) {
      return main.report(e);
    }
  }

  /** The exit code of a command that has a verdict. */
  static int exitCode(boolean converged, boolean strict) {
    return strict && !converged ? NOT_CONVERGED : 0;
  }

  private static int usageError(ParameterException e) {
    PrintWriter err = e.getCommandLine().getErr();
    err.println("Error: " + e.getMessage());
    UnmatchedArgumentException.printSuggestions(e, err);
    err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    return BAD_INPUT;
  }

  private int report(Throwable failure) {
    if (failure instanceof BadInputException
        || Sources.rootCause(failure) instanceof RunException) {
      System.err.println("Error: " + Sources.rootCause(failure).getMessage());
      return failure instanceof BadInputException ? BAD_INPUT : FAILURE;
    }
    Throwable cause = Sources.rootCause(failure);
    if (verbose) {
      failure.printStackTrace(System.err);
    } else if (cause instanceof OutOfMemoryError) {
      System.err.println(
          "Error: out of memory. Raise PUCK_MEMORY for bin/puck, or --driver-memory and"
              + " --executor-memory for spark-submit.");
    } else {
      System.err.println(
          "Error: "
              + (failure instanceof UncheckedIOException ? failure.getMessage() : cause)
              + "\nRun again with --verbose for Spark's log and the stack trace.");
    }
    return FAILURE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Puck " + RunRecord.version()};
    }
  }
}
