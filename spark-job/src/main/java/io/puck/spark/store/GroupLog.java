package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.GroupResult;
import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.regression.design.Calibration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The groups of a run with {@code --by} that have finished, in files of several each. */
public final class GroupLog {
  private static final String RESULTS = "groups";

  private final Checkpoints checkpoints;
  private final Folder folder;

  /** A group's result, its draws unless it has none, and with those a formula's model. */
  public record Entry(
      int group, GroupResult result, Optional<Draws> draws, Optional<Calibration> model) {
    void write(ByteWriter out) {
      result.write(out.integer(group));
      out.optional(
          draws.orElse(null),
          each -> out.list(each.names(), out::text).list(each.chains(), out::matrix));
      out.optional(model.orElse(null), each -> out.text(ModelFile.format(each)));
    }

    static Entry read(ByteReader in) {
      return new Entry(
          in.integer(),
          GroupResult.read(in),
          Optional.ofNullable(in.optional(() -> new Draws(in.list(in::text), in.list(in::matrix)))),
          Optional.ofNullable(
              in.version() < 2
                  ? null
                  : in.optional(() -> ModelFile.parse(in.text(), "A checkpoint"))));
    }
  }

  GroupLog(Checkpoints checkpoints) {
    this.checkpoints = checkpoints;
    this.folder = checkpoints.folder;
  }

  /** Saves some groups, in increasing order, and returns the file. */
  public String save(List<Entry> entries) {
    String file =
        checkpoints.root
            + "/"
            + Seal.name(RESULTS, entries.get(0).group())
            + "-"
            + entries.get(entries.size() - 1).group();
    ByteWriter out = new ByteWriter();
    Seal.put(folder, file, out.list(entries, entry -> entry.write(out)));
    return file;
  }

  /** The files that may hold groups of a range. */
  public List<String> files(int first, int last) {
    return folder.files(checkpoints.root, Seal.pattern(RESULTS) + "-\\d+").stream()
        .filter(
            file -> {
              int cut = file.lastIndexOf('-');
              return Seal.number(file.substring(0, cut)) <= last
                  && Integer.parseInt(file.substring(cut + 1)) >= first;
            })
        .toList();
  }

  /** None if the file is torn. */
  public List<Entry> read(String file) {
    return Seal.open(folder, file).map(in -> in.list(() -> Entry.read(in))).orElse(List.of());
  }

  /** The checkpoints of one group's chains. */
  public Checkpoints within(String key) {
    return new Checkpoints(folder, checkpoints.root + "/within/" + key);
  }

  /** The keys of the groups that have any. */
  public Set<String> begun() {
    return folder.list(checkpoints.root + "/within", ".*").stream()
        .map(file -> file.getPath().getName())
        .collect(Collectors.toSet());
  }
}
