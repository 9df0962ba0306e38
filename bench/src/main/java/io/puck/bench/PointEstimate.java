package io.puck.bench;

import java.util.Arrays;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.feature.VectorAssembler;
import org.apache.spark.ml.regression.GeneralizedLinearRegression;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * What a tall fit is timed against: MLlib's regression of y on a Parquet table's other columns, or
 * a job that only sums them.
 *
 * <p>The arguments are the table, and {@code sum}, {@code lbfgs}, {@code binomial} or {@code
 * poisson}. The last two use IRLS, which does not cache its rows; a third argument has them cached
 * for it.
 */
public final class PointEstimate {
  private PointEstimate() {}

  public static void main(String[] arguments) {
    SparkSession spark =
        SparkSession.builder().master("local[*]").config("spark.ui.enabled", "false").getOrCreate();
    Dataset<Row> table = spark.read().parquet(arguments[0]);
    String[] predictors =
        Arrays.stream(table.columns()).filter(name -> !name.equals("y")).toArray(String[]::new);
    Dataset<Row> rows =
        new VectorAssembler()
            .setInputCols(predictors)
            .setOutputCol("features")
            .transform(table)
            .selectExpr("y as label", "features");
    if (arguments.length > 2) {
      rows.cache();
    }
    System.out.println(
        switch (arguments[1]) {
          case "sum" -> table.groupBy().sum().first();
          case "lbfgs" -> new LogisticRegression().fit(rows).coefficients();
          default ->
              new GeneralizedLinearRegression().setFamily(arguments[1]).fit(rows).coefficients();
        });
    spark.stop();
  }
}
