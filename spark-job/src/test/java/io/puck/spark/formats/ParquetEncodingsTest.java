package io.puck.spark.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.input.Sources;
import io.puck.table.Census;
import io.puck.table.Chunks;
import io.puck.table.Conventions;
import io.puck.table.Digest;
import io.puck.table.Source;
import io.puck.table.text.CsvOptions;
import java.nio.file.Path;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Spark's writer, in each of its encodings, against Spark's reader. */
class ParquetEncodingsTest {
  @ParameterizedTest
  @CsvSource({"v1,true", "v1,false", "v2,true", "v2,false"})
  void columnsAreReadAsSparkReadsThem(String version, boolean dictionary, @TempDir Path folder) {
    SparkSession spark = LocalSpark.session();
    String path = folder.resolve("table").toString();
    spark
        .range(0, 40_000, 1, 1)
        .selectExpr(
            "id * id * 1000 AS required",
            "if(id % 11 = 3 OR id BETWEEN 9000 AND 15000, NULL, sin(id)) AS holed",
            "CAST(id DIV 700 - 20 AS INT) AS runs",
            "CAST(if(id < 20000, id % 37, tan(id)) AS FLOAT) AS outgrown",
            "1D AS constant",
            "CAST(NULL AS DOUBLE) AS absent",
            "if(id % 5 = 0, NULL, concat('w', id * id % 101)) AS word")
        .write()
        .option("parquet.writer.version", version)
        .option("parquet.enable.dictionary", dictionary)
        .option("parquet.page.size", 4096)
        .option("parquet.dictionary.page.size", 4096)
        .option("parquet.block.size", 200_000)
        .parquet(path);
    Dataset<Row> theirs = spark.read().parquet(path);
    Source own = Sources.files(spark, path, CsvOptions.DETECTED, Conventions.DEFAULT, false);
    assertThat(digest(own)).isEqualTo(digest(new DatasetSource(theirs, Conventions.DEFAULT)));
  }

  private static Digest digest(Source source) {
    try (Chunks chunks = source.read(source.columns(), Set.of("word"))) {
      return Census.digest(chunks.census());
    }
  }
}
