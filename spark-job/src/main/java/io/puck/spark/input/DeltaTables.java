package io.puck.spark.input;

import io.puck.model.BadInputException;
import io.puck.table.Conventions;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;

/**
 * Reads a Delta table through Delta's own library, which alone knows which of its rows are live.
 */
public final class DeltaTables {
  private static final String EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String EXTENSIONS = "spark.sql.extensions";
  private static final String CATALOG = "spark.sql.catalog.spark_catalog";
  private static final String DELTA_CATALOG = "org.apache.spark.sql.delta.catalog.DeltaCatalog";

  private DeltaTables() {}

  private static boolean isInstalled() {
    return Thread.currentThread()
            .getContextClassLoader()
            .getResource(EXTENSION.replace('.', '/') + ".class")
        != null;
  }

  /** Has a new session use Delta's library, if that is on the class path. */
  public static void enable(SparkConf conf) {
    String others = conf.get(EXTENSIONS, "");
    if (isInstalled() && !others.contains(EXTENSION)) {
      conf.set(EXTENSIONS, others.isEmpty() ? EXTENSION : others + "," + EXTENSION)
          .setIfMissing(CATALOG, DELTA_CATALOG);
    }
  }

  static SparkSource source(SparkSession spark, String path, Conventions conventions) {
    try {
      return new DatasetSource(
          spark.read().format("delta").load(Sources.qualified(spark, path)), conventions, true);
    } catch (Exception e) {
      if (!isInstalled()) {
        throw new BadInputException(
            path
                + " is a Delta table, and this Spark lacks Delta's library. Add it, as with"
                + " --packages "
                + (spark.version().startsWith("3.")
                    ? "io.delta:delta-spark_2.12:3.3.3."
                    : "io.delta:delta-spark_2.13:VERSION, in the version for Spark "
                        + spark.version()
                        + "."));
      }
      String reason = Sources.firstLine(Sources.rootCause(e));
      throw new BadInputException(
          reason.contains("DELTA_CONFIGURE_SPARK_SESSION")
              ? path
                  + " is a Delta table. To read one, start Spark with "
                  + EXTENSIONS
                  + "="
                  + EXTENSION
                  + " and "
                  + CATALOG
                  + "="
                  + DELTA_CATALOG
                  + "."
              : "Cannot read the Delta table " + path + ": " + reason);
    }
  }
}
