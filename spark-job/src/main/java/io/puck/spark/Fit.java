package io.puck.spark;

import io.puck.diagnostics.Summary;
import io.puck.report.SummaryTable;
import io.puck.spark.store.Run;
import io.puck.spark.store.RunFolder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A finished fit. Its text form is the summary table and the warnings. */
public final class Fit {
  private final SparkSession spark;
  private final Run run;

  Fit(SparkSession spark, Run run) {
    this.spark = spark;
    this.run = run;
  }

  /** Opens the run folder of an earlier fit. */
  public static Fit open(SparkSession spark, String folder) {
    return new Fit(spark, new RunFolder(folder, spark.sparkContext().hadoopConfiguration()).read());
  }

  /**
   * A row for each draw: {@code chain}, {@code draw}, the sampler's statistics and the variables.
   */
  public Dataset<Row> draws() {
    return run.draws().apply(spark);
  }

  /** A row for each variable, with the columns of {@code summary.csv}. */
  public Dataset<Row> summary() {
    StructType schema = new StructType();
    for (String column : Summary.COLUMNS) {
      schema =
          schema.add(column, schema.isEmpty() ? DataTypes.StringType : DataTypes.DoubleType, false);
    }
    List<Row> rows =
        run.summaries().stream()
            .map(
                each ->
                    RowFactory.create(
                        Stream.concat(
                                Stream.of(each.variable()), Arrays.stream(each.figures()).boxed())
                            .toArray()))
            .toList();
    return spark.createDataFrame(rows, schema);
  }

  /** The summary as the aligned text that {@code puck summary} prints. */
  public String table() {
    return SummaryTable.format(run.summaries());
  }

  /** Whether R-hat, the effective sample sizes, divergences and E-BFMI all passed. */
  public boolean converged() {
    return run.converged();
  }

  /** What was doubtful about the data or the sampling, each with what to do about it. */
  public List<String> warnings() {
    return List.copyOf(run.warnings());
  }

  /** The seed, whether it was given or picked. */
  public long seed() {
    return run.seed();
  }

  @Override
  public String toString() {
    return table()
        + run.warnings().stream()
            .map(warning -> "Warning: " + warning + "\n")
            .collect(Collectors.joining());
  }
}
