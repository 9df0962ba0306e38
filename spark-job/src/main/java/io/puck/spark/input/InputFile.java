package io.puck.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.model.BadInputException;
import io.puck.table.CsvOptions;
import io.puck.table.TextEncoding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPInputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * One file of the input, on any Hadoop file system.
 *
 * @param constants the columns that folders such as {@code day=2024-01-31} give its rows
 */
public record InputFile(String uri, long length, Map<String, String> constants)
    implements Serializable {
  private static final byte[] GZIP_MARK = {0x1f, (byte) 0x8b};
  private static final int BUFFER = 1 << 16;

  /** Hadoop's settings: those of the running Spark session, or else those that one would have. */
  public static Configuration configuration() {
    if (SparkSession.getDefaultSession().isDefined()) {
      return SparkSession.getDefaultSession().get().sparkContext().hadoopConfiguration();
    }
    Configuration configuration = new Configuration();
    String prefix = "spark.hadoop.";
    System.getProperties().stringPropertyNames().stream()
        .filter(name -> name.startsWith(prefix))
        .forEach(
            name -> configuration.set(name.substring(prefix.length()), System.getProperty(name)));
    return configuration;
  }

  /** The non-empty files at a path, under it or matching it, in name order, less hidden ones. */
  public static List<InputFile> list(String pattern, Configuration configuration) {
    List<InputFile> files = new ArrayList<>();
    try {
      Path path = new Path(pattern);
      FileSystem system = path.getFileSystem(configuration);
      FileStatus[] matches =
          system.exists(path)
              ? new FileStatus[] {system.getFileStatus(path)}
              : system.globStatus(path, InputFile::isVisible);
      if (matches == null || matches.length == 0) {
        throw new BadInputException("There is no file at " + pattern + ".");
      }
      for (FileStatus match : matches) {
        collect(system, match, Map.of(), files);
      }
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot read " + pattern + ": " + e.getMessage());
    }
    if (files.isEmpty()) {
      throw new BadInputException(pattern + " is empty.");
    }
    files.sort(Comparator.comparing(InputFile::uri));
    return files;
  }

  private static void collect(
      FileSystem system, FileStatus status, Map<String, String> constants, List<InputFile> files)
      throws IOException {
    if (!status.isDirectory()) {
      if (status.getLen() > 0) {
        files.add(new InputFile(status.getPath().toString(), status.getLen(), constants));
      }
      return;
    }
    for (FileStatus child : system.listStatus(status.getPath(), InputFile::isVisible)) {
      Map<String, String> inner = new LinkedHashMap<>(constants);
      String[] pair = child.getPath().getName().split("=", 2);
      if (child.isDirectory() && pair.length == 2) {
        inner.put(
            pair[0], pair[1].equals("__HIVE_DEFAULT_PARTITION__") ? "" : Sources.unescape(pair[1]));
      }
      collect(system, child, inner, files);
    }
  }

  private static boolean isVisible(Path path) {
    return !path.getName().startsWith(".") && !path.getName().startsWith("_");
  }

  /** The file as messages name it. */
  public String name() {
    return uri.replaceFirst("^file:/+", "/");
  }

  /** The bytes, decompressed if the file's extension asks for it or they are those of gzip. */
  public InputStream open(Configuration configuration) throws IOException {
    CompressionCodec codec = codec(configuration);
    InputStream raw = path().getFileSystem(configuration).open(path());
    if (codec != null) {
      return codec.createInputStream(raw);
    }
    InputStream bytes = new BufferedInputStream(raw, BUFFER);
    bytes.mark(2);
    boolean zipped = Arrays.equals(bytes.readNBytes(2), GZIP_MARK);
    bytes.reset();
    return zipped ? new GZIPInputStream(bytes, BUFFER) : bytes;
  }

  /** As given, or else as detected. */
  Charset charset(CsvOptions options, Configuration configuration) {
    return options
        .encoding()
        .orElseGet(
            () -> {
              try (InputStream bytes = open(configuration)) {
                return TextEncoding.detect(bytes.readNBytes(TextEncoding.SAMPLE_BYTES));
              } catch (IOException e) {
                throw unreadable(e);
              }
            });
  }

  /** Whether it is gzip without the extension. */
  boolean isDisguised(Configuration configuration) {
    try (InputStream bytes = open(configuration)) {
      return bytes instanceof GZIPInputStream;
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  private BadInputException unreadable(IOException cause) {
    return new BadInputException("Cannot read " + name() + ": " + cause.getMessage());
  }

  /** The start of the file as text. */
  String head(int characters, Configuration configuration) {
    return head(characters, charset(CsvOptions.DETECTED, configuration), configuration);
  }

  String head(int characters, Charset charset, Configuration configuration) {
    try (Reader reader = TextEncoding.open(open(configuration), charset)) {
      char[] text = new char[characters];
      int read = 0;
      int more;
      while (read < text.length && (more = reader.read(text, read, text.length - read)) > 0) {
        read += more;
      }
      return new String(text, 0, read);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  /** Whether a reader can start at any line feed byte. */
  boolean isSplittable(CsvOptions options, Configuration configuration) {
    return codec(configuration) == null
        && !isDisguised(configuration)
        && List.of(UTF_8, TextEncoding.WESTERN).contains(charset(options, configuration));
  }

  Path path() {
    return new Path(uri);
  }

  private @Nullable CompressionCodec codec(Configuration configuration) {
    return new CompressionCodecFactory(configuration).getCodec(path());
  }
}
