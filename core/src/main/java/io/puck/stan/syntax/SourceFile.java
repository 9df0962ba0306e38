package io.puck.stan.syntax;

import java.io.Serializable;
import java.util.Optional;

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
  }
}
