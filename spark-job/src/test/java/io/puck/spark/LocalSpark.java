package io.puck.spark;

import io.puck.spark.input.DeltaTables;
import java.nio.file.Path;
import java.util.UUID;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** The one Spark session of the test JVM, with Spark's default serializer as a notebook has. */
public final class LocalSpark {
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final String PENGUINS = ROOT.resolve("examples/penguins.csv").toString();
  public static final String MASS = "body_mass_g ~ flipper_length_mm * species + sex";

  private LocalSpark() {}

  public static SparkSession session() {
    SparkConf delta = new SparkConf();
    DeltaTables.enable(delta);
    return SparkSession.builder()
        .config(delta)
        .master("local[2]")
        .config("spark.ui.enabled", "false")
        .config("spark.sql.shuffle.partitions", "2")
        .config("spark.driver.host", "127.0.0.1")
        .config("spark.sql.warehouse.dir", "target/warehouse-" + UUID.randomUUID())
        // Small splits, so that even the examples are read in several parts.
        .config("spark.sql.files.maxPartitionBytes", "3000")
        .config("spark.sql.files.openCostInBytes", "100")
        .getOrCreate();
  }

  /** The same Spark, with splits of the usual size for reading many draws. */
  public static SparkSession unsplit() {
    SparkSession session = session().newSession();
    session.conf().set("spark.sql.files.maxPartitionBytes", "128m");
    session.conf().set("spark.sql.files.openCostInBytes", "4m");
    return session;
  }

  public static Dataset<Row> penguins() {
    return penguins(session());
  }

  public static Dataset<Row> penguins(SparkSession spark) {
    return spark
        .read()
        .option("header", true)
        .option("inferSchema", true)
        .option("nullValue", "NA")
        .csv(PENGUINS);
  }
}
