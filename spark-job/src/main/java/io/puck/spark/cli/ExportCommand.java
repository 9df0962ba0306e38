package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.spark.files.InputFile;
import io.puck.spark.store.Export;
import io.puck.spark.store.Folder;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck export}. */
@Command(name = "export", description = "Write a run's draws for ArviZ, cmdstanpy or R.")
final class ExportCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The run folder.")
  String folder = "";

  @Option(names = "--format", paramLabel = "NAME", description = "stan-csv (default).")
  String format = "stan-csv";

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description = "The folder to write a file for each chain in.")
  String out = "";

  @Option(names = "--overwrite", description = "Replace the export that --out holds.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (!format.equals("stan-csv")) {
      throw new BadInputException(
          "--format '" + format + "' is not known. The only choice is stan-csv.");
    }
    Configuration hadoop = InputFile.configuration();
    Run run = new RunFolder(folder, hadoop).read();
    boolean renamed = Export.stanCsv(run, new Folder(out, hadoop), overwrite);
    if (!run.converged()) {
      System.err.println("Warning: the run did not converge. See puck summary.");
    }
    System.err.println(
        "The chains are in "
            + out
            + "."
            + (renamed ? " Some variables have simpler names there, which names.txt lists." : ""));
    return 0;
  }
}
