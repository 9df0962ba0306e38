package io.puck.spark.stop;

import io.puck.spark.Puck;
import org.apache.spark.sql.SparkSession;

/** Uses the API in a local session with Spark's default settings, and goes on after a failure. */
public final class Notebook {
  private Notebook() {}

  public static void main(String[] arguments) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    try {
      Puck.model(Glutton.InTask.class).chains(1).out("run").fit(spark, arguments[0]);
    } catch (RuntimeException e) {
      System.out.println("Caught: " + e.getMessage());
    }
    System.out.println("The session counts " + spark.range(7).count() + " rows.");
    spark.stop();
  }
}
