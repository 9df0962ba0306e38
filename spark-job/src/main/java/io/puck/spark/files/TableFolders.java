package io.puck.spark.files;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.model.BadInputException;
import io.puck.table.text.TextEncoding;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Knows the folders in which a log, and not the listing, says which files hold the rows. */
public final class TableFolders {
  private static final String DELTA_LOG = "_delta_log";
  private static final String STREAM_LOG = "_spark_metadata";

  private TableFolders() {}

  public static boolean isDelta(String name, Configuration configuration) {
    try {
      Path path = FileSystems.path(name);
      return has(FileSystems.of(path, configuration), path, DELTA_LOG);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot read " + name + ": " + e.getMessage());
    }
  }

  /** A folder that may not be looked into has nothing that a read could stumble on. */
  private static boolean has(FileSystem system, Path folder, String name) {
    try {
      return system.exists(new Path(folder, name));
    } catch (IOException e) {
      return false;
    }
  }

  /** Refuses a folder that keeps deleted rows in its files, given what it holds. */
  static void refuse(FileSystem system, Path folder, Predicate<String> holds) throws IOException {
    String name = FileSystems.display(folder);
    if (holds.test(DELTA_LOG)) {
      throw new BadInputException(
          name
              + " is a Delta table, whose files hold its deleted rows too. Give --data that folder"
              + " itself, or select from it in a view and give --table.");
    }
    String kind = "";
    if (holds.test(".hoodie")) {
      kind = "a Hudi";
    } else if (holds.test("metadata")
        && Arrays.stream(system.listStatus(new Path(folder, "metadata")))
            .anyMatch(file -> file.getPath().getName().contains(".metadata.json"))) {
      kind = "an Iceberg";
    } else if (holds.test("snapshot") && holds.test("manifest") && holds.test("schema")) {
      kind = "a Paimon";
    } else if (folder.getName().matches("(delete_)?delta_\\d{7,}_\\d{7,}.*|base_\\d{7}(_v\\d+)?")) {
      kind = "part of a transactional Hive";
    }
    if (!kind.isEmpty()) {
      throw new BadInputException(
          name
              + " is "
              + kind
              + " table, whose files hold its deleted rows too. Read it through its catalog, with"
              + " --table.");
    }
  }

  /**
   * The same for the folders that this one is a partition of, and returns the {@link #committed}
   * files of any that a stream writes to.
   */
  static Optional<Set<String>> inspectAbove(FileSystem system, Path inner) throws IOException {
    for (Path folder = inner;
        folder.getParent() != null && folder.getName().matches("(?s).+=.*|data|\\d+");
        folder = folder.getParent()) {
      Path outer = folder.getParent();
      Optional<Set<String>> committed = inspect(system, outer);
      if (committed.isPresent()) {
        return committed;
      }
    }
    return Optional.empty();
  }

  /** Refuses a folder that has not been listed, or returns its {@link #committed} files. */
  static Optional<Set<String>> inspect(FileSystem system, Path folder) throws IOException {
    refuse(system, folder, name -> has(system, folder, name));
    return committed(system, folder, name -> has(system, folder, name));
  }

  /** The names of the files that a Spark stream has committed, if one writes to this folder. */
  static Optional<Set<String>> committed(FileSystem system, Path folder, Predicate<String> holds)
      throws IOException {
    if (!holds.test(STREAM_LOG)) {
      return Optional.empty();
    }
    Set<String> names = new HashSet<>();
    ObjectMapper json = new ObjectMapper();
    for (FileStatus batch :
        system.listStatus(
            new Path(folder, STREAM_LOG), log -> log.getName().matches("\\d+(\\.compact)?"))) {
      try (BufferedReader lines = TextEncoding.open(system.open(batch.getPath()))) {
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
          if (line.startsWith("{")) {
            names.add(json.readTree(line).path("path").asText().replaceFirst(".*/", ""));
          }
        }
      }
    }
    return Optional.of(names);
  }
}
