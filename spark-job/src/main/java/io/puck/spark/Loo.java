package io.puck.spark;

import io.puck.diagnostics.CrossValidation;
import io.puck.diagnostics.Replications;
import io.puck.model.BadInputException;
import io.puck.report.LooTables;
import io.puck.report.SummaryTable;
import io.puck.spark.score.Validation;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/** A fit's leave-one-out cross-validation, by Pareto-smoothed importance sampling. */
public final class Loo {
  /** The rows in each partition of {@link #pointwise}. */
  private static final int PART = 20_000;

  private final SparkSession spark;
  private final Validation validation;

  Loo(SparkSession spark, Validation validation) {
    this.spark = spark;
    this.validation = validation;
  }

  /** The expected log predictive density, summed over the rows. Higher is better. */
  public double elpd() {
    return CrossValidation.Total.of(validation.counted().elpd()).value();
  }

  public double standardError() {
    return CrossValidation.Total.of(validation.counted().elpd()).standardError();
  }

  /**
   * For each row used: {@code row}, from 1, and {@code elpd_loo}, {@code p_loo} and {@code
   * pareto_k}. All three are 0 for a row of weight 0.
   */
  public Dataset<Row> pointwise() {
    CrossValidation loo = validation.loo();
    int rows = loo.elpd().length;
    List<double[][]> parts =
        IntStream.iterate(0, from -> from < rows, from -> from + PART)
            .mapToObj(
                from ->
                    Stream.of(
                            IntStream.range(from, Math.min(from + PART, rows))
                                .asDoubleStream()
                                .toArray(),
                            part(loo.elpd(), from),
                            part(loo.penalty(), from),
                            part(loo.k(), from))
                        .toArray(double[][]::new))
            .toList();
    return spark.createDataFrame(
        JavaSparkContext.fromSparkContext(spark.sparkContext())
            .parallelize(parts, parts.size())
            .flatMap(
                part ->
                    IntStream.range(0, part[0].length)
                        .mapToObj(
                            i ->
                                RowFactory.create(
                                    (int) part[0][i] + 1, part[1][i], part[2][i], part[3][i]))
                        .iterator()),
        StructType.fromDDL("row INT, elpd_loo DOUBLE, p_loo DOUBLE, pareto_k DOUBLE"));
  }

  private static double[] part(double[] values, int from) {
    return Arrays.copyOfRange(values, from, Math.min(from + PART, values.length));
  }

  /**
   * Rows whose estimates are unreliable, and statistics of the data that the model does not
   * reproduce.
   */
  public List<String> warnings() {
    Stream<String> surprises =
        validation.checks().stream()
            .filter(Replications.Check::isSurprising)
            .map(
                check ->
                    "The model does not reproduce the response's "
                        + check.name()
                        + (validation.isWeighted()
                            ? ", with each row counted as many times as its weight"
                            : "")
                        + ". Try another family, or more terms.");
    return Stream.concat(
            LooTables.warning(validation.loo(), validation.isWeighted()).stream(), surprises)
        .toList();
  }

  /**
   * The estimates, the counts of Pareto k and any predictive checks, as {@code puck loo} prints
   * them.
   */
  public String table() {
    return LooTables.estimates(validation.counted())
        + (validation.checks().isEmpty()
            ? ""
            : "\n" + SummaryTable.align(LooTables.checks(validation.checks())));
  }

  /** A table of fits to the same rows, by name, with each one's difference from the best. */
  public static String compare(Map<String, Loo> fits) {
    Map<String, CrossValidation> results = new LinkedHashMap<>();
    // Only a formula knows its responses and weights. Any other model is taken to share them.
    List<Validation> known =
        fits.values().stream()
            .map(fit -> fit.validation)
            .filter(each -> !each.observations().isEmpty())
            .toList();
    fits.forEach(
        (name, fit) ->
            results.put(
                name,
                fit.validation.observations().isEmpty() && !known.isEmpty()
                    ? fit.validation.countedAs(known.get(0))
                    : fit.validation.counted()));
    if (results.values().stream().map(loo -> loo.elpd().length).distinct().count() != 1
        || known.stream().map(Validation::observations).distinct().count() > 1) {
      throw new BadInputException(
          "Only fits to the same responses, in the same order, can be compared. The rows used are: "
              + results.entrySet().stream()
                  .map(fit -> fit.getValue().elpd().length + " in " + fit.getKey())
                  .collect(Collectors.joining(", "))
              + ". Drop from the data any row that one of the models lacks a value for."
              + (known.stream()
                      .flatMapToDouble(each -> Arrays.stream(each.weights()))
                      .anyMatch(weight -> weight == 0)
                  ? " Rows of weight 0 are not counted, so the weights must agree too."
                  : ""));
    }
    if (!known.stream().allMatch(each -> each.weighsAs(known.get(0)))) {
      throw new BadInputException(
          "These runs give their rows different weights. A weight multiplies its row's elpd, so"
              + " only fits with the same weights can be compared.");
    }
    return LooTables.comparison(results);
  }

  @Override
  public String toString() {
    return table()
        + warnings().stream()
            .map(warning -> "Warning: " + warning + "\n")
            .collect(Collectors.joining());
  }
}
