package io.puck.spark.input;

import io.puck.table.Chunk;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A source's rows, each with the cells of all its columns, in batches that never leave a task. */
public record Carried(SparkSession spark, StructType schema, JavaRDD<Batch> batches) {
  /** Few enough rows to hold as objects. */
  static final int BATCH_ROWS = 1024;

  /** The columns in use, and each of their rows whole. */
  public record Batch(Chunk chunk, List<@Nullable Object[]> cells) {}
}
