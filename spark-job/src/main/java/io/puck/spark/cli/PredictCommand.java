package io.puck.spark.cli;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.input.InputFile;
import io.puck.spark.input.Sources;
import io.puck.spark.score.Predictions;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.TableOutput;
import io.puck.table.Source;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck predict}. */
@Command(
    name = "predict",
    description = "Add a fitted formula's predictions to the rows of a table.")
final class PredictCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", description = "The run folder.")
  String folder = "";

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description = "A file, folder or glob of CSV, JSON lines, Parquet or ORC.")
  @Nullable String data;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "A catalog table, in place of --data.")
  @Nullable String table;

  @Mixin CsvFlags csv = new CsvFlags();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "OUT",
      description = "One CSV file if it ends in .csv, and otherwise a folder of Parquet.")
  String out = "";

  @Option(names = "--overwrite", description = "Replace the table that --out holds.")
  boolean overwrite;

  @Override
  public Integer call() {
    if ((data == null) == (table == null)) {
      throw new BadInputException("Give the data with one of --data and --table.");
    }
    Run run = new RunFolder(folder, InputFile.configuration()).read();
    Predictions predictions = new Predictions(run);
    TableOutput output = new TableOutput(out, overwrite, InputFile.configuration());
    if (!run.converged()) {
      System.err.println(
          "Warning: the run did not converge, so its predictions may be wrong. See puck summary.");
    }
    return Sessions.with(
        table != null,
        spark -> {
          Source source =
              table != null
                  ? new DatasetSource(Sources.table(spark, table), false)
                  : Sources.files(spark, requireNonNull(data), csv.options(), true);
          predictions.check(source);
          source.warnings().forEach(warning -> System.err.println("Warning: " + warning));
          Sources.withRows(
              spark, source, !output.isCsv(), rows -> output.write(predictions.of(rows)));
          System.err.println("The predictions are in " + out + ".");
          return 0;
        });
  }
}
