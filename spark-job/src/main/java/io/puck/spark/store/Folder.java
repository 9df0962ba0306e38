package io.puck.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.diagnostics.Draws;
import io.puck.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopInputFile;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;

/** A folder on any Hadoop file system, whose files are replaced whole or not at all. */
public final class Folder {
  private final String name;
  private final Path root;
  private final FileSystem system;

  public Folder(String name, Configuration configuration) {
    this.name = name;
    try {
      Path path = new Path(name);
      FileSystem found = path.getFileSystem(configuration);
      // The local file system's hidden checksum files would go stale if a user edited a file.
      this.system = found instanceof LocalFileSystem local ? local.getRaw() : found;
      this.root = system.makeQualified(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot use the folder '" + name + "': " + e.getMessage());
    }
  }

  public String name() {
    return name;
  }

  String uri(String file) {
    return path(file).toString();
  }

  /** Makes the folder if it is missing. */
  public void create() {
    try {
      if (!system.mkdirs(root)) {
        throw new IOException("it cannot be created");
      }
    } catch (IOException e) {
      throw new BadInputException("Cannot write to " + name + ": " + e.getMessage());
    }
  }

  public boolean has(String file) {
    return attempt("read", file, () -> system.exists(path(file)));
  }

  public String read(String file) {
    return attempt(
        "read",
        file,
        () -> {
          try (InputStream in = system.open(path(file))) {
            return new String(in.readAllBytes(), UTF_8);
          }
        });
  }

  public void write(String file, String text) {
    Path partial = path("." + file + ".partial");
    attempt(
        "write",
        file,
        () -> {
          try (OutputStream out = system.create(partial, true)) {
            out.write(text.getBytes(UTF_8));
          }
          // Only some file systems rename over an existing file.
          if (!system.rename(partial, path(file))
              && !(system.delete(path(file), false) && system.rename(partial, path(file)))) {
            throw new IOException("it could not be renamed into place");
          }
          return true;
        });
  }

  void writeDraws(String file, Draws draws) {
    attempt(
        "write",
        file,
        () -> {
          DrawsTable.writeParquet(draws, new ParquetFile(path(file)));
          return true;
        });
  }

  Draws readDraws(String file, Predicate<String> wanted) {
    return attempt(
        "read",
        file,
        () -> {
          try (ParquetFileReader reader =
              ParquetFileReader.open(HadoopInputFile.fromPath(path(file), system.getConf()))) {
            return DrawsReader.read(reader, wanted);
          }
        });
  }

  void delete(String file) {
    attempt("delete", file, () -> system.delete(path(file), false));
  }

  private Path path(String file) {
    return new Path(root, file);
  }

  private interface Operation<T> {
    T run() throws IOException;
  }

  private <T> T attempt(String verb, String file, Operation<T> operation) {
    try {
      return operation.run();
    } catch (IOException | FSError e) {
      throw new UncheckedIOException(
          "Cannot " + verb + " " + name + "/" + file + ": " + e.getMessage(), new IOException(e));
    }
  }

  /** Parquet's own adapter would look the file system up again, and so bring the checksums back. */
  private final class ParquetFile implements OutputFile {
    private final Path path;

    ParquetFile(Path path) {
      this.path = path;
    }

    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      return HadoopStreams.wrap(system.create(path, true));
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
