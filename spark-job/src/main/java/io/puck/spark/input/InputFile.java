package io.puck.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.model.BadInputException;
import io.puck.table.TextEncoding;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  /** The bytes, decompressed if the file's extension asks for it. */
  public InputStream open(Configuration configuration) throws IOException {
    CompressionCodec codec = codec(configuration);
    InputStream raw = path().getFileSystem(configuration).open(path());
    return codec == null ? raw : codec.createInputStream(raw);
  }

  /** The start of the file as text. */
  String head(int characters, Configuration configuration) {
    try (Reader reader = TextEncoding.open(open(configuration))) {
      char[] text = new char[characters];
      int read = 0;
      int more;
      while (read < text.length && (more = reader.read(text, read, text.length - read)) > 0) {
        read += more;
      }
      return new String(text, 0, read);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + name() + ": " + e.getMessage());
    }
  }

  /** Whether a reader can start at any line feed byte. */
  boolean isSplittable(Configuration configuration) {
    try (InputStream bytes = open(configuration)) {
      return codec(configuration) == null && TextEncoding.detect(bytes.readNBytes(4)).equals(UTF_8);
    } catch (IOException e) {
      throw new BadInputException("Cannot read " + name() + ": " + e.getMessage());
    }
  }

  Path path() {
    return new Path(uri);
  }

  private @Nullable CompressionCodec codec(Configuration configuration) {
    return new CompressionCodecFactory(configuration).getCodec(path());
  }
}
