package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.report.SummaryCsv;
import io.puck.spark.input.Sources;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** The files of one run. It never changes or removes a file that Puck did not write. */
public final class RunFolder {
  public static final String SUMMARY = "summary.csv";
  public static final String RECORD = "run.json";

  private static final String SUCCESS = "_SUCCESS";
  private static final String DRAWS = "draws";
  private static final String DRAWS_FILE = DRAWS + "/part-00000.parquet";

  private final Folder folder;

  public RunFolder(String name, Configuration configuration) {
    this.folder = new Folder(name, configuration);
  }

  public String name() {
    return folder.name();
  }

  /**
   * The record of the run that is here, if any. Refuses a folder where others' files are in the
   * way.
   */
  public Optional<RunRecord> existing() {
    Optional<RunRecord> record = record();
    for (String file :
        record.isPresent() ? List.<String>of() : List.of(RECORD, SUMMARY, DRAWS, SUCCESS)) {
      if (folder.has(file)) {
        throw new BadInputException(
            name()
                + " holds "
                + file
                + ", which is not from a Puck run and would be lost. Give --out another folder.");
      }
    }
    return record;
  }

  public boolean isComplete() {
    return folder.has(SUCCESS);
  }

  /** Claims the folder for a new run, removing the results of any old one. */
  public void begin(RunRecord record) {
    folder.create();
    try {
      Stream.of(SUCCESS, SUMMARY, DRAWS_FILE).forEach(folder::delete);
      update(record);
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  public void update(RunRecord record) {
    folder.write(RECORD, record.toJson());
  }

  public void writeResults(Draws draws, List<Summary> summaries) {
    folder.writeDraws(DRAWS_FILE, draws);
    folder.write(SUMMARY, SummaryCsv.format(summaries));
  }

  public void complete(RunRecord record) {
    update(record);
    folder.write(SUCCESS, "");
  }

  /** Reads a finished run. */
  public Run read() {
    RunRecord record =
        record()
            .orElseThrow(
                () ->
                    new BadInputException(
                        name() + " is not a Puck run: it has no readable " + RECORD + "."));
    if (!isComplete()) {
      throw new BadInputException(
          "The run in "
              + name()
              + " did not finish; its status is '"
              + record.status()
              + "'. Repeat the command that started it.");
    }
    if (!folder.has(SUMMARY)) {
      throw new BadInputException(
          "The run in "
              + name()
              + " has lost its "
              + SUMMARY
              + ". Repeat its command with --overwrite.");
    }
    String draws = Sources.escapeGlob(folder.uri(DRAWS));
    return new Run(
        SummaryCsv.parse(folder.read(SUMMARY), name() + "/" + SUMMARY),
        record.is(RunRecord.Status.CONVERGED),
        record.list("warnings"),
        record.seed(),
        spark -> spark.read().parquet(draws));
  }

  private Optional<RunRecord> record() {
    return folder.has(RECORD) ? RunRecord.parse(folder.read(RECORD), name()) : Optional.empty();
  }
}
