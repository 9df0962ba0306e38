package io.puck.spark.files;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * The files that a path, a folder or a glob stands for, whatever their format.
 *
 * @param files in name order; none is empty
 * @param skipped the reason for each file or folder that could have been taken for data, by name
 * @param globColumns the columns from folders that the glob itself matched
 */
public record Listing(
    List<InputFile> files,
    SortedMap<String, String> skipped,
    List<String> warnings,
    Set<String> globColumns) {
  /** Refuses a path with no files, and files that cannot all be read once each. */
  public static Listing of(String pattern, Configuration configuration) {
    Listing listing;
    try {
      Path path = FileSystems.path(pattern);
      listing = new FolderWalk(FileSystems.of(path, configuration)).list(path, pattern);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException("Cannot read " + pattern + ": " + e.getMessage());
    }
    if (listing.files.isEmpty()) {
      throw new BadInputException(
          pattern
              + (listing.skipped.values().stream().allMatch(FolderWalk.EMPTY::equals)
                  ? " is empty."
                  : " has no data: " + listing.describeSkipped(listing.skipped.keySet()) + "."));
    }
    return listing;
  }

  String describeSkipped(Collection<String> names) {
    return Spelling.list(
        names.stream().map(name -> name + " (" + skipped.get(name) + ")").toList());
  }
}
