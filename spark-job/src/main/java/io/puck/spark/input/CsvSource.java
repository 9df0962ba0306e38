package io.puck.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.puck.table.Chunk;
import io.puck.table.Chunks;
import io.puck.table.CsvChunks;
import io.puck.table.CsvLayout;
import io.puck.table.CsvOptions;
import io.puck.table.Origin;
import io.puck.table.Source;
import io.puck.table.TextEncoding;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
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

  /** Detection sees all of a file of this size, even if it is compressed. */
  private static final long FULLY_SAMPLED = TextEncoding.SAMPLE_BYTES / 16;

  private final JavaSparkContext spark;
  private final List<InputFile> files;
  private final List<String> columns;

  private final long smallestSplit;
  private final CsvLayout first;
  private final boolean firstIsWestern;

  /** The files whose later bytes have shown that they are not UTF-8. */
  private final Set<String> western = new TreeSet<>();

  /** Where each row is {@code costly}, even a small file is spread over the cores. */
  CsvSource(
      SparkContext spark, List<InputFile> files, CsvLayout first, Charset charset, boolean costly) {
    this.first = first;
    this.firstIsWestern =
        charset.equals(TextEncoding.WESTERN) && first.options().encoding().isEmpty();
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
    boolean whole = false;
    while (true) {
      long most = whole ? Long.MAX_VALUE : size;
      List<CsvSplit> splits = files.stream().flatMap(file -> split(file, most)).toList();
      SparkChunks chunks = read(splits, wanted, asText);
      boolean cut = splits.size() > files.size();
      boolean sampled =
          first.options().encoding().isEmpty()
              && (cut || files.stream().anyMatch(file -> file.length() > FULLY_SAMPLED));
      List<Origin> faulty = cut || sampled ? faulty(chunks) : List.of();
      // A quoted line break may have been cut in two, and then only whole files can be trusted.
      boolean rejoins = cut && !ending(faulty, CsvChunks.OPEN_QUOTE).isEmpty();
      boolean recodes =
          sampled
              && western.addAll(
                  ending(faulty, CsvChunks.BAD_BYTES).stream()
                      .filter(this::startsInAscii)
                      .toList());
      if (!rejoins && !recodes) {
        return chunks;
      }
      chunks.close();
      whole |= rejoins;
    }
  }

  private boolean startsInAscii(String name) {
    return files.stream()
        .filter(file -> file.name().equals(name))
        .allMatch(
            file ->
                file.charset(first.options(), spark.hadoopConfiguration()).equals(UTF_8)
                    && file.head(CsvLayout.SAMPLE_CHARS, spark.hadoopConfiguration())
                        .chars()
                        .allMatch(c -> c < 0x80 || c == '\uFFFD'));
  }

  /** The files with a fault whose message has this ending. */
  private static List<String> ending(List<Origin> faulty, String end) {
    return faulty.stream()
        .filter(origin -> requireNonNull(origin.fault()).message().endsWith(end))
        .map(Origin::file)
        .distinct()
        .toList();
  }

  @Override
  public List<String> warnings() {
    List<String> guesses = new ArrayList<>(first.guesses());
    if (firstIsWestern || !western.isEmpty()) {
      guesses.add("the encoding Windows-1252 (--encoding)");
    }
    return guesses.isEmpty()
        ? List.of()
        : List.of(
            (files.size() == 1 ? files.get(0).name() : "The input")
                + " was read as having "
                + String.join(", and ", guesses)
                + ". If that is wrong, give the option.");
  }

  @Override
  public String hint() {
    return " " + first.describeHeader();
  }

  private SparkChunks read(List<CsvSplit> splits, List<String> wanted, Set<String> asText) {
    HadoopSettings settings = HadoopSettings.of(spark.hadoopConfiguration());
    CsvOptions options = first.options();
    int partitions = Math.min(splits.size(), Math.max(64, 4 * spark.defaultParallelism()));
    // Positions travel in the RDD, and the splits in the closure, since Kryo cannot take records.
    JavaRDD<Integer> positions =
        spark.parallelize(IntStream.range(0, splits.size()).boxed().toList(), partitions);
    return new SparkChunks(
        positions.flatMap(
            position ->
                splits.get(position).read(settings.configuration(), wanted, asText, options)),
        false);
  }

  private Stream<CsvSplit> split(InputFile file, long size) {
    boolean late = western.contains(file.name());
    if (file.length() <= size || !file.isSplittable(first.options(), spark.hadoopConfiguration())) {
      return Stream.of(new CsvSplit(file, 0, file.length(), late));
    }
    return Stream.iterate(0L, start -> start < file.length(), start -> start + size)
        .map(start -> new CsvSplit(file, start, Math.min(start + size, file.length()), late));
  }

  private static List<Origin> faulty(Chunks chunks) {
    try {
      return chunks.map(Chunk::origin).stream().filter(origin -> origin.fault() != null).toList();
    } catch (Exception e) {
      chunks.close();
      throw e;
    }
  }
}
