package io.puck.spark.cli;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.regression.score.Scorer;
import io.puck.spark.files.InputFile;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.input.Rereading;
import io.puck.spark.input.Sources;
import io.puck.spark.input.SparkSource;
import io.puck.spark.score.Predictions;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.TableOutput;
import io.puck.table.Conventions;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
      description = "A Delta table, or a file, folder or glob of CSV, JSON, Parquet or ORC.")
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
    TableOutput output = new TableOutput(out, overwrite, Scorer.COLUMNS, InputFile.configuration());
    output.requireApart(Stream.ofNullable(data).toList(), "the input");
    output.requireApart(List.of(run.record().dataPath()), "the run's training data");
    if (!run.converged()) {
      System.err.println(
          "Warning: the run did not converge, so its predictions may be wrong. See puck summary.");
    }
    return Sessions.with(
        table != null,
        spark -> {
          Conventions own = run.record().conventions(spark);
          Conventions conventions = csv.marks().map(own::withMissing).orElse(own);
          Rereading.until(
                  () -> {
                    SparkSource source =
                        table != null
                            ? new DatasetSource(Sources.table(spark, table), conventions)
                            : Sources.files(
                                spark, requireNonNull(data), csv.options(), conventions, true);
                    output.requireApart(source.locations(), "the input");
                    return predictions.write(source, output);
                  },
                  System.err::println)
              .forEach(warning -> System.err.println("Warning: " + warning));
          System.err.println("The predictions are in " + out + ".");
          return 0;
        });
  }
}
