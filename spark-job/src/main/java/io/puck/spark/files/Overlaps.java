package io.puck.spark.files;

import io.puck.model.BadInputException;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.GlobPattern;
import org.apache.hadoop.fs.Path;

/** Keeps what a command writes away from what it reads, and from every run. */
public final class Overlaps {
  private final String name;
  private final Path out;
  private final Configuration configuration;

  /** Refuses at once an output that is part of a run, or is within such a part. */
  public Overlaps(String name, Configuration configuration) {
    this.name = name;
    this.out = FileSystems.canonical(name, configuration);
    this.configuration = configuration;
    RunParts.owner(out, configuration)
        .ifPresent(
            run -> {
              throw refusal(
                  "is part of the run in "
                      + FileSystems.display(run)
                      + ", which would be lost or damaged");
            });
  }

  /**
   * Refuses a table's output that would replace any of these files, folders or globs, or be read as
   * part of one.
   */
  public void requireApart(Collection<String> inputs, String role) {
    for (Path input : comparable(inputs)) {
      if (below(input, out).isPresent()) {
        throw refusal("would write over " + FileSystems.display(input) + ", which is " + role);
      }
      boolean joins =
          Stream.iterate(out, Objects::nonNull, Path::getParent)
              .filter(above -> above.depth() == input.depth() && matches(input, above))
              .anyMatch(
                  above ->
                      below(out, above)
                          .filter(rest -> !rest.matches("(?s)(.*/)?[._].*"))
                          .isPresent());
      if (joins) {
        throw refusal(
            "is within "
                + FileSystems.display(input)
                + ", which is "
                + role
                + ", and would be read as more of its rows");
      }
    }
  }

  /**
   * Refuses a run's output whose present run holds any of these inputs, which are listed if need
   * be.
   */
  public void requireNotInRun(Supplier<? extends Collection<String>> inputs) {
    if (RunParts.owner(new Path(out, RunParts.RECORD), configuration).isEmpty()) {
      return;
    }
    for (Path input : comparable(inputs.get())) {
      if (below(input, out)
          .filter(rest -> RunParts.isPart(rest.replaceFirst("(?s)/.*", "")))
          .isPresent()) {
        throw refusal(
            "would write over " + FileSystems.display(input) + ", which is this fit's input");
      }
    }
  }

  /** An input on another kind of file system is never opened, as this machine may not have it. */
  private List<Path> comparable(Collection<String> inputs) {
    return inputs.stream()
        .filter(input -> !input.isEmpty())
        .filter(
            input ->
                Objects.requireNonNullElse(
                        FileSystems.path(input).toUri().getScheme(), out.toUri().getScheme())
                    .equals(out.toUri().getScheme()))
        .map(input -> FileSystems.canonical(input, configuration))
        .toList();
  }

  private static boolean matches(Path glob, Path path) {
    try {
      return glob.equals(path) || new GlobPattern(glob.toString()).matches(path.toString());
    } catch (RuntimeException e) {
      // A plain name need not be a sound glob.
      return false;
    }
  }

  /** The way from a folder down to a path, which is empty for the folder itself. */
  private static Optional<String> below(Path path, Path folder) {
    String start = folder.toString().replaceFirst("/$", "") + "/";
    String whole = path + "/";
    return whole.startsWith(start)
        ? Optional.of(whole.substring(start.length()))
        : Optional.empty();
  }

  private BadInputException refusal(String reason) {
    return new BadInputException("--out " + name + " " + reason + ". Give --out another place.");
  }
}
