package io.puck.bench;

import org.apache.spark.sql.SparkSession;

/** The bare Spark job that a whole small fit is timed against: a CSV file copied to Parquet. */
public final class CopyToParquet {
  private CopyToParquet() {}

  public static void main(String[] arguments) {
    SparkSession spark =
        SparkSession.builder().master("local[*]").config("spark.ui.enabled", "false").getOrCreate();
    spark
        .read()
        .option("header", true)
        .csv(arguments[0])
        .write()
        .mode("overwrite")
        .parquet(arguments[1]);
    spark.stop();
  }
}
