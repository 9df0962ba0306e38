package io.puck.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.model.BadInputException;
import io.puck.table.Cells;
import io.puck.table.CsvLayout;
import io.puck.table.CsvOptions;
import io.puck.table.Source;
import io.puck.table.Table;
import io.puck.table.TextEncoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URLDecoder;
import java.nio.charset.Charset;
import java.util.HashSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Opens files and tables, judging a file's format by its content. */
public final class Sources {
  private Sources() {}

  /** With {@code costly}, the work on each row is much more than that of reading it. */
  public static Source files(
      SparkSession spark, String pattern, CsvOptions options, boolean costly) {
    Configuration configuration = spark.sparkContext().hadoopConfiguration();
    List<InputFile> files = InputFile.list(pattern, configuration);
    InputFile first = files.get(0);
    Charset charset = first.charset(options, configuration);
    String head = first.head(CsvLayout.SAMPLE_CHARS, charset, configuration);
    boolean binary = head.indexOf('\0') >= 0;
    String start = Cells.trim(head);
    DataFrameReader reader;
    if (binary && (head.startsWith("PAR1") || head.startsWith("ORC"))) {
      reader = spark.read().format(head.startsWith("ORC") ? "orc" : "parquet");
    } else if (start.matches("(?s)(\\[\\s*)?\\{\\s*[\"}].*")) {
      reader =
          spark
              .read()
              .format("json")
              .option("mode", "FAILFAST")
              .option("multiLine", start.startsWith("["));
    } else {
      return new CsvSource(
          spark.sparkContext(),
          files,
          CsvLayout.detect(head, first.name(), options),
          charset,
          costly);
    }
    try {
      if (!binary && (!charset.equals(UTF_8) || first.isDisguised(configuration))) {
        return new DatasetSource(
            JsonTable.read(spark, files, start.startsWith("["), options), false);
      }
      Path path = new Path(pattern);
      boolean literal = path.getFileSystem(configuration).exists(path);
      return new DatasetSource(reader.load(literal ? escapeGlob(pattern) : pattern), true);
    } catch (Exception e) {
      if (start.startsWith("{")) {
        files.forEach(file -> requireJsonLines(file, configuration));
      }
      throw new BadInputException("Cannot read " + pattern + ": " + firstLine(rootCause(e)));
    }
  }

  /** Lends all the columns of a source as a DataFrame. Unless {@code typed}, text stays text. */
  public static void withRows(
      SparkSession spark, Source source, boolean typed, Consumer<Dataset<Row>> use) {
    if (source instanceof CsvSource text) {
      List<String> columns = text.columns();
      Table.requireColumns(columns, columns);
      try (CsvFrame frame = new CsvFrame(columns, text.read(columns, new HashSet<>(columns)))) {
        use.accept(frame.rows(spark, typed));
      }
    } else {
      use.accept(((DatasetSource) source).data());
    }
  }

  /** A path that means the same from any working folder. */
  public static String qualified(SparkSession spark, String pattern) {
    try {
      Path path = new Path(pattern);
      return path.getFileSystem(spark.sparkContext().hadoopConfiguration())
          .makeQualified(path)
          .toString();
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + pattern + ": " + e.getMessage());
    }
  }

  /** A catalog table or view. */
  public static Dataset<Row> table(SparkSession spark, String name) {
    try {
      return spark.table(name);
    } catch (Exception e) {
      if (e instanceof AnalysisException) {
        throw new BadInputException("--table " + name + ": " + firstLine(e));
      }
      throw e;
    }
  }

  /** The most bytes that one Spark job may return to the driver. */
  public static long maxResultSize(SparkContext spark) {
    long limit = spark.getConf().getSizeAsBytes("spark.driver.maxResultSize", "1g");
    return limit > 0 ? limit : Long.MAX_VALUE;
  }

  /** Finds the line that Spark refused but does not name. */
  private static void requireJsonLines(InputFile file, Configuration configuration) {
    ObjectMapper mapper = new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    int number = 0;
    try (BufferedReader reader = TextEncoding.open(file.open(configuration))) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        number++;
        mapper.readTree(line);
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "In "
              + file.name()
              + ", line "
              + number
              + ": this is not one whole JSON object. Write one object on each line.");
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + file.name() + ": " + e.getMessage());
    }
  }

  /** A URI that Spark gives, as messages name a file. */
  static String display(String uri) {
    return unescape(uri).replaceFirst("^file:/+", "/");
  }

  static String unescape(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  /**
   * Spark wraps what a task throws. This brings out any fault in the user's input, or in reading or
   * writing.
   */
  public static <T> T unwrapping(Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception e) {
      if (cause(e) instanceof BadInputException || cause(e) instanceof UncheckedIOException) {
        throw (RuntimeException) cause(e);
      }
      throw e;
    }
  }

  /** The root cause, or else the exception above it that names a file. */
  public static Throwable cause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null || failure instanceof UncheckedIOException ? failure : cause(cause);
  }

  public static Throwable rootCause(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause == null ? failure : rootCause(cause);
  }

  public static String firstLine(Throwable failure) {
    return String.valueOf(failure.getMessage()).strip().lines().findFirst().orElse("");
  }

  /** A path as a glob that matches only itself, since Spark takes every path for a glob. */
  public static String escapeGlob(String path) {
    return path.replaceAll("[\\[\\]{}*?\\\\]", "\\\\$0");
  }
}
