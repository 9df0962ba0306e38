package io.puck.spark.cli;

import io.puck.model.BadInputException;
import io.puck.spark.Fit;
import io.puck.spark.Loo;
import io.puck.spark.files.InputFile;
import io.puck.spark.input.Sources;
import io.puck.spark.store.RunFolder;
import io.puck.spark.store.TableOutput;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck loo}. */
@Command(name = "loo", description = "Cross-validate and check a run, or compare several.")
final class LooCommand implements Callable<Integer> {
  @Parameters(paramLabel = "RUN", arity = "1..*", description = "Run folders.")
  List<String> folders = new ArrayList<>();

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description = "The training data, if they are no longer where the fit read them.")
  @Nullable String data;

  @Option(
      names = "--table",
      paramLabel = "NAME",
      description = "The catalog table that holds the training data.")
  @Nullable String table;

  @Option(
      names = "--out",
      paramLabel = "OUT",
      description =
          "For one run, saves each row's figures: as CSV if it ends in .csv, else as Parquet.")
  @Nullable String out;

  @Option(names = "--overwrite", description = "Replace the table that --out holds.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (data != null && table != null) {
      throw new BadInputException("Give the data with only one of --data and --table.");
    }
    if (out != null && folders.size() > 1) {
      throw new BadInputException("--out goes with one run.");
    }
    Optional<TableOutput> output =
        Optional.ofNullable(out)
            .map(
                name ->
                    new TableOutput(
                        name,
                        overwrite,
                        Pattern.compile(",row,elpd_loo,p_loo,pareto_k,"),
                        InputFile.configuration()));
    output.ifPresent(
        each -> {
          String recorded =
              new RunFolder(folders.get(0), InputFile.configuration()).read().record().dataPath();
          each.requireApart(
              Stream.of(data, recorded).filter(Objects::nonNull).toList(),
              "the run's training data");
        });
    return Sessions.with(
        table != null,
        spark -> {
          Map<String, Loo> results = new LinkedHashMap<>();
          folders.forEach(folder -> results.put(folder, validate(spark, folder)));
          Loo first = results.values().iterator().next();
          System.out.print(folders.size() > 1 ? Loo.compare(results) : first.table());
          output.ifPresent(
              each -> {
                Dataset<Row> rows = first.pointwise();
                each.write(spark, rows.schema(), rows.toJavaRDD(), rows.count(), () -> {});
              });
          return 0;
        });
  }

  private Loo validate(SparkSession spark, String folder) {
    Fit fit = Fit.open(spark, folder);
    Loo loo =
        table != null
            ? fit.loo(Sources.table(spark, table))
            : data != null ? fit.loo(data) : fit.loo();
    String start = folders.size() > 1 ? "Warning: in " + folder + ": " : "Warning: ";
    if (!fit.converged()) {
      System.err.println(start + "The run did not converge, so these figures may be wrong.");
    }
    loo.warnings().forEach(warning -> System.err.println(start + warning));
    return loo;
  }
}
