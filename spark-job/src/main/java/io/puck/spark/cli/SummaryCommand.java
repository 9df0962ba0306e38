package io.puck.spark.cli;

import io.puck.diagnostics.Summary;
import io.puck.report.SummaryTable;
import io.puck.spark.files.InputFile;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck summary}. */
@Command(name = "summary", description = "Print a finished run's summary and warnings.")
final class SummaryCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The run folder.")
  String folder = "";

  @Option(names = "--strict", description = "Exit 3 if the run has not converged.")
  boolean strict;

  @Override
  public Integer call() {
    Run run = new RunFolder(folder, InputFile.configuration()).read();
    print(run.summaries(), run.warnings());
    return Main.exitCode(run.converged(), strict);
  }

  static void print(List<Summary> summaries, List<String> warnings) {
    System.out.print(SummaryTable.format(summaries));
    warnings.forEach(warning -> System.err.println("Warning: " + warning));
  }
}
