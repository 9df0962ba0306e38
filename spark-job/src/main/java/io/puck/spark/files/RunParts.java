package io.puck.spark.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.puck.model.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Tells a run folder, and the files in it that are the run's. */
public final class RunParts {
  public static final String RECORD = "run.json";

  private static final Set<String> NAMES =
      Set.of(
          RECORD,
          "summary.csv",
          "groups.csv",
          "model.json",
          "models.jsonl",
          "report.html",
          "draws",
          "state",
          "checkpoints",
          "_SUCCESS");

  private static final int HEAD_BYTES = 100;

  /** Every format of the record starts so. */
  private static final Pattern RECORD_START =
      Pattern.compile("\\s*\\{\\s*\"format\"\\s*:\\s*\\d+\\s*,\\s*\"status\"");

  private RunParts() {}

  /** Whether a file or folder of this name, directly in a run folder, is the run's. */
  static boolean isPart(String name) {
    return NAMES.contains(name);
  }

  static boolean isRun(FileSystem system, Path folder) {
    try (InputStream record = system.open(new Path(folder, RECORD))) {
      return RECORD_START.matcher(new String(record.readNBytes(HEAD_BYTES), UTF_8)).lookingAt();
    } catch (IOException e) {
      // There is no such file, or the folder is somebody else's.
      return false;
    }
  }

  /** The run that a {@link FileSystems#canonical} path is a part of, or is within a part of. */
  public static Optional<Path> owner(Path path, Configuration configuration) {
    try {
      FileSystem system = FileSystems.of(path, configuration);
      return Stream.iterate(path, each -> each.getParent() != null, Path::getParent)
          .filter(each -> isPart(each.getName()) && isRun(system, each.getParent()))
          .map(Path::getParent)
          .findFirst();
    } catch (IOException e) {
      throw new BadInputException(
          "Cannot use " + FileSystems.display(path) + ": " + e.getMessage());
    }
  }
}
