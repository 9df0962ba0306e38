package io.puck.stan.syntax;

import io.puck.model.BadInputException;
import java.io.Serializable;

/** A position in a Stan file. */
public record Place(SourceFile file, int offset) implements Serializable {
  /** The most characters shown on each side of the caret. */
  private static final int MARGIN = 70;

  public int line() {
    return 1 + (int) file.text().chars().limit(offset).filter(c -> c == '\n').count();
  }

  public BadInputException error(String message) {
    return error(message, "");
  }

  public BadInputException error(String message, String hint) {
    return new BadInputException(show(message) + (hint.isEmpty() ? "" : "\n" + hint));
  }

  /** The file, line and column. */
  public String where() {
    return file.name() + ", line " + line() + ", column " + (offset - lineStart() + 1);
  }

  /** A message with the position, and the line of the program with a caret under it. */
  public String show(String message) {
    String text = file.text();
    int end = text.indexOf('\n', offset);
    int from = Math.max(lineStart(), offset - MARGIN);
    int to = Math.min(end < 0 ? text.length() : end, offset + MARGIN);
    return "In "
        + where()
        + ": "
        + message
        + "\n  "
        + text.substring(from, to).replaceAll("\\p{Cc}", " ")
        + "\n  "
        + " ".repeat(offset - from)
        + "^";
  }

  private int lineStart() {
    return file.text().lastIndexOf('\n', offset - 1) + 1;
  }
}
