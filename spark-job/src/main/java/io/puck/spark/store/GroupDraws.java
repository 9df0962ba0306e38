package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The stored draws of a run with {@code --by}, which the driver and its tasks can both read. */
public final class GroupDraws implements Serializable {
  private static final long serialVersionUID = 1;

  private final Folder folder;

  GroupDraws(Folder folder) {
    this.folder = folder;
  }

  public List<String> files() {
    return folder.files(RunFolder.DRAWS, RunFolder.PARTS);
  }

  /** In the order of the groups. None unless the run is of a formula, and in format 2 or later. */
  public List<GroupModel> models() {
    return folder.has(RunFolder.MODELS)
        ? folder
            .read(RunFolder.MODELS)
            .lines()
            .map(line -> GroupModel.parse(line, folder.name() + "/" + RunFolder.MODELS))
            .toList()
        : List.of();
  }

  /** The groups whose draws a file holds, in order. */
  public List<String> labels(String file) {
    return folder.parquet(file, DrawsReader::labels).stream().distinct().toList();
  }

  /**
   * * Hands over each group of one file, with its chains end to end.
   *
   * @param wanted a group's variables, by its label. One with none is passed over
   */
  public void read(
      String file, Function<String, List<String>> wanted, BiConsumer<String, Draws> sink) {
    folder.parquet(
        file,
        reader -> {
          List<String> labels = DrawsReader.labels(reader);
          for (int from = 0, to = 1; to <= labels.size(); to++) {
            if (to == labels.size() || !labels.get(to).equals(labels.get(from))) {
              List<String> names = wanted.apply(labels.get(from));
              if (!names.isEmpty()) {
                sink.accept(
                    labels.get(from),
                    DrawsReader.read(reader, new HashSet<>(names)::contains, from, to));
              }
              from = to;
            }
          }
          return true;
        });
  }
}
