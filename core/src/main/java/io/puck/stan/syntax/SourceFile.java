package io.puck.stan.syntax;

import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The text of a Stan file, with its line ends made uniform. */
public record SourceFile(String name, String text) implements Serializable {
  public SourceFile {
    text = text.replace("\r\n", "\n").replace('\r', '\n').replaceFirst("^\ufeff", "");
  }

  /** Opens the files that {@code #include} names. */
  @FunctionalInterface
  public interface Includes {
    Includes NONE = (path, from) -> Optional.empty();

    /** Empty if there is no such file. */
    Optional<SourceFile> open(String path, SourceFile from);

    /**
     * Looks in some folders, then beside the file that names it, and then beside the program. As in
     * stanc3, a path that starts with a slash is within those too. Failing that, it is taken as it
     * is.
     */
    static Includes searching(
        List<String> folders, SourceFile program, Function<String, Optional<SourceFile>> read) {
      return (path, from) ->
          Stream.concat(
                  Stream.concat(
                          folders.stream().map(folder -> folder + "/"),
                          Stream.of(from, program)
                              .map(file -> file.name().replaceFirst("[^/]*$", "")))
                      .map(folder -> folder + path.replaceFirst("^/+", "")),
                  Stream.of(path).filter(whole -> whole.matches("(/|\\w+:/).*")))
              .flatMap(name -> read.apply(name).stream())
              .findFirst();
    }
  }
}
