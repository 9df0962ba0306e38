package io.puck.spark.cli;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.StanCsv;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
import io.puck.model.BadInputException;
import io.puck.report.SummaryCsv;
import io.puck.spark.files.InputFile;
import io.puck.spark.files.Listing;
import io.puck.spark.store.Folder;
import io.puck.spark.store.RunFolder;
import io.puck.table.text.TextEncoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck diagnose}. */
@Command(name = "diagnose", description = "Summarise and check chains in Stan's CSV format.")
final class DiagnoseCommand implements Callable<Integer> {
  @Parameters(paramLabel = "CHAIN.csv", arity = "1..*", description = "One file for each chain.")
  List<String> files = new ArrayList<>();

  @Option(names = "--out", paramLabel = "DIR", description = "The folder to write summary.csv in.")
  @Nullable String out;

  @Option(names = "--strict", description = "Exit 3 if the chains have not converged.")
  boolean strict;

  @Override
  public Integer call() {
    Configuration hadoop = InputFile.configuration();
    List<StanCsv> chains =
        files.stream()
            .flatMap(pattern -> Listing.of(pattern, hadoop).files().stream())
            .map(file -> read(file, hadoop))
            .toList();
    Draws draws = StanCsv.join(chains);
    List<Summary> summaries =
        Summary.of(draws, name -> name.equals("lp__") || !Draws.isStatistic(name));
    Verdict verdict =
        Verdict.of(summaries, chains.stream().map(StanCsv::health).toList(), draws.length());
    if (out != null) {
      save(summaries, new Folder(out, hadoop));
    }
    SummaryCommand.print(summaries, verdict.warnings());
    return Main.exitCode(verdict.converged(), strict);
  }

  private static StanCsv read(InputFile file, Configuration hadoop) {
    try (BufferedReader text = TextEncoding.open(file.open(hadoop))) {
      return StanCsv.read(file.name(), text);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file.name() + ": " + e.getMessage());
    }
  }

  /** Replaces an earlier diagnosis, but neither a run's summary nor someone else's file. */
  private static void save(List<Summary> summaries, Folder folder) {
    folder.overlaps();
    if (folder.has(RunFolder.SUMMARY)
        && (folder.has(RunFolder.RECORD)
            || !folder.read(RunFolder.SUMMARY).startsWith(SummaryCsv.format(List.of())))) {
      throw new BadInputException(
          folder.name()
              + " holds a "
              + RunFolder.SUMMARY
              + " that would be lost. Give --out another folder.");
    }
    folder.create();
    folder.write(RunFolder.SUMMARY, SummaryCsv.format(summaries));
  }
}
