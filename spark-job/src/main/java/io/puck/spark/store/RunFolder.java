package io.puck.spark.store;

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

  private static final String MODEL = "model.json";
  private static final String REPORT = "report.html";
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
        record.isPresent()
            ? List.<String>of()
            : List.of(RECORD, SUMMARY, DRAWS, MODEL, REPORT, SUCCESS)) {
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
      Stream.of(SUCCESS, SUMMARY, DRAWS_FILE, MODEL, REPORT).forEach(folder::delete);
      update(record);
    } catch (UncheckedIOException e) {
      throw new BadInputException(String.valueOf(e.getMessage()));
    }
  }

  public void update(RunRecord record) {
    folder.write(RECORD, record.toJson());
  }

  public void writeResults(Run run) {
    folder.writeDraws(DRAWS_FILE, run.columns().apply(name -> true));
    folder.write(SUMMARY, SummaryCsv.format(run.summaries()));
    run.model().get().ifPresent(model -> folder.write(MODEL, ModelFile.format(model)));
    folder.write(REPORT, run.report().get());
  }

  /** Writes a copy of a finished run to a folder that holds none. */
  public void save(Run run) {
    if (existing().isPresent()) {
      throw new BadInputException(name() + " holds a run already. Save to another folder.");
    }
    begin(run.record());
    writeResults(run);
    complete(run.record());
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
        record,
        SummaryCsv.parse(folder.read(SUMMARY), name() + "/" + SUMMARY),
        () ->
            Optional.of(MODEL)
                .filter(folder::has)
                .map(file -> ModelFile.parse(folder.read(file), name() + "/" + file)),
        wanted -> folder.readDraws(DRAWS_FILE, wanted),
        () -> folder.read(REPORT),
        spark -> spark.read().parquet(draws));
  }

  private Optional<RunRecord> record() {
    return folder.has(RECORD) ? RunRecord.parse(folder.read(RECORD), name()) : Optional.empty();
  }
}
