package io.puck.spark.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.model.BadInputException;
import io.puck.report.SummaryCsv;
import io.puck.spark.input.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Where a table is to go: one CSV file, or a folder of Parquet. It appears whole or not at all. */
public final class TableOutput {
  private final String name;
  private final FileSystem system;
  private final Path path;

  /** Refuses at once to replace anything without {@code overwrite}, or a folder of other files. */
  public TableOutput(String name, boolean overwrite, Configuration configuration) {
    this.name = name;
    try {
      this.system = new Path(name).getFileSystem(configuration);
      this.path = system.makeQualified(new Path(name));
      if (system.exists(path) && !overwrite) {
        throw new BadInputException(
            name + " exists. Give --out another name, or --overwrite to replace it.");
      }
      if (system.exists(path) && !isReplaceable()) {
        throw new BadInputException(
            name
                + " is not a table that Puck could have written, and would be lost. Give --out"
                + " another name.");
      }
      system.mkdirs(path.getParent());
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot write to " + name + ": " + e.getMessage());
    }
  }

  private boolean isReplaceable() throws IOException {
    return system.getFileStatus(path).isFile()
        ? isCsv()
        : Arrays.stream(system.listStatus(path))
            .allMatch(file -> file.getPath().getName().matches("_SUCCESS|part-.*\\.parquet"));
  }

  public boolean isCsv() {
    return name.toLowerCase(Locale.ROOT).endsWith(".csv");
  }

  /** The executors write the rows, and the driver then joins or renames their files. */
  public void write(Dataset<Row> table) {
    Path scratch = new Path(path.getParent(), "_puck-" + UUID.randomUUID());
    try {
      try {
        Path finished = isCsv() ? writeCsv(table, scratch) : scratch;
        if (!isCsv()) {
          table.write().parquet(scratch.toString());
        }
        if ((system.exists(path) && !system.delete(path, true)) || !system.rename(finished, path)) {
          throw new IOException("it could not be renamed into place");
        }
      } finally {
        system.delete(scratch, true);
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot write " + name + ": " + e.getMessage(), e);
    }
  }

  private Path writeCsv(Dataset<Row> table, Path scratch) throws IOException {
    table
        .toJavaRDD()
        .map(row -> line(IntStream.range(0, row.size()).mapToObj(row::get)))
        .saveAsTextFile(scratch.toString());
    FileStatus[] parts = system.listStatus(scratch, file -> file.getName().startsWith("part-"));
    Arrays.sort(
        parts,
        Comparator.comparingInt(
            part -> Integer.parseInt(part.getPath().getName().replaceAll("\\D", ""))));
    Path joined = new Path(scratch, "joined");
    try (OutputStream out =
        (system instanceof LocalFileSystem local ? local.getRaw() : system).create(joined)) {
      out.write((line(Arrays.stream(table.columns())) + "\n").getBytes(UTF_8));
      for (FileStatus part : parts) {
        try (InputStream in =
            new InputFile(part.getPath().toString(), part.getLen(), Map.of())
                .open(system.getConf())) {
          in.transferTo(out);
        }
      }
    }
    return joined;
  }

  private static String line(Stream<?> cells) {
    return SummaryCsv.line(cells.map(cell -> cell == null ? "" : cell.toString()).toList());
  }
}
