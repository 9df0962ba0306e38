package io.puck.spark.input;

import io.puck.table.Chunk;
import io.puck.table.Chunks;
import io.puck.table.CsvChunks;
import io.puck.table.CsvLayout;
import io.puck.table.Origin;
import io.puck.table.Source;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Reads delimited text on the executors. Spark SQL's reader is not used: it pads ragged rows and
 * renames repeated columns without a word, and cannot name the line of a fault.
 */
final class CsvSource implements Source {
  private static final long SMALLEST_SPLIT = 4 << 20;

  private final JavaSparkContext spark;
  private final List<InputFile> files;
  private final List<String> columns;

  private final long smallestSplit;

  /** Where each row is {@code costly}, even a small file is spread over the cores. */
  CsvSource(SparkContext spark, List<InputFile> files, CsvLayout first, boolean costly) {
    this.smallestSplit = costly ? SMALLEST_SPLIT / 128 : SMALLEST_SPLIT;
    this.spark = JavaSparkContext.fromSparkContext(spark);
    this.files = files;
    this.columns =
        Stream.concat(
                first.columns().stream(),
                files.get(0).constants().keySet().stream()
                    .filter(name -> !first.columns().contains(name)))
            .toList();
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  public SparkChunks read(List<String> wanted, Set<String> asText) {
    long total = files.stream().mapToLong(InputFile::length).sum();
    long size =
        Math.min(
            spark.getConf().getSizeAsBytes("spark.sql.files.maxPartitionBytes", "64m"),
            Math.max(smallestSplit, total / spark.defaultParallelism() + 1));
    List<CsvSplit> splits = files.stream().flatMap(file -> split(file, size)).toList();
    SparkChunks chunks = read(splits, wanted, asText);
    if (splits.size() > files.size() && endsInQuotes(chunks)) {
      chunks.close();
      return read(
          files.stream().map(file -> new CsvSplit(file, 0, file.length())).toList(),
          wanted,
          asText);
    }
    return chunks;
  }

  private SparkChunks read(List<CsvSplit> splits, List<String> wanted, Set<String> asText) {
    HadoopSettings settings = HadoopSettings.of(spark.hadoopConfiguration());
    int partitions = Math.min(splits.size(), Math.max(64, 4 * spark.defaultParallelism()));
    // Positions travel in the RDD, and the splits in the closure, since Kryo cannot take records.
    JavaRDD<Integer> positions =
        spark.parallelize(IntStream.range(0, splits.size()).boxed().toList(), partitions);
    return new SparkChunks(
        positions.flatMap(
            position -> splits.get(position).read(settings.configuration(), wanted, asText)),
        false);
  }

  private Stream<CsvSplit> split(InputFile file, long size) {
    if (file.length() <= size || !file.isSplittable(spark.hadoopConfiguration())) {
      return Stream.of(new CsvSplit(file, 0, file.length()));
    }
    return Stream.iterate(0L, start -> start < file.length(), start -> start + size)
        .map(start -> new CsvSplit(file, start, Math.min(start + size, file.length())));
  }

  /** A quoted line break may have been cut in two, and then only whole files can be trusted. */
  private static boolean endsInQuotes(Chunks chunks) {
    try {
      return chunks.map(Chunk::origin).stream()
          .map(Origin::fault)
          .anyMatch(fault -> fault != null && fault.message().equals(CsvChunks.OPEN_QUOTE));
    } catch (Exception e) {
      chunks.close();
      throw e;
    }
  }
}
