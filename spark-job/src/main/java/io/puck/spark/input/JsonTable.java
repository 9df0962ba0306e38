package io.puck.spark.input;

import io.puck.table.CsvOptions;
import io.puck.table.TextEncoding;
import java.io.BufferedReader;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.IOUtils;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.util.TaskCompletionListener;

/**
 * Reads JSON lines, or an array of objects, that Spark's own reader would misread: in another
 * encoding, or compressed under a plain name.
 */
final class JsonTable {
  private JsonTable() {}

  /** A task for each file. With {@code whole}, a file is one JSON text. */
  static Dataset<Row> read(
      SparkSession spark, List<InputFile> files, boolean whole, CsvOptions options) {
    HadoopSettings settings = HadoopSettings.of(spark.sparkContext().hadoopConfiguration());
    JavaRDD<String> texts =
        Jobs.numbered(spark.sparkContext(), files.size())
            .flatMap(
                i -> {
                  Configuration configuration = settings.configuration();
                  BufferedReader reader =
                      TextEncoding.open(
                          files.get(i).open(configuration),
                          files.get(i).charset(options, configuration));
                  TaskContext.get()
                      .addTaskCompletionListener(
                          (TaskCompletionListener) context -> IOUtils.closeStream(reader));
                  return (whole
                          ? Stream.of(reader.lines().collect(Collectors.joining("\n")))
                          : reader.lines().filter(line -> !line.isBlank()))
                      .iterator();
                });
    return spark
        .read()
        .option("mode", "FAILFAST")
        .json(spark.createDataset(texts.rdd(), Encoders.STRING()));
  }
}
