package io.puck.table;

import java.io.Serializable;

/** Bad input at a place within a chunk. The driver, which knows the chunk's place, reports it. */
public final class Fault implements Serializable {
  private static final long serialVersionUID = 1;

  final int row;

  /** The lines before it in the chunk, or -1 where the source has no lines. */
  final int line;

  final String message;

  public Fault(int row, int line, String message) {
    this.row = row;
    this.line = line;
    this.message = message;
  }

  /** The same place, with some words before its message. */
  public Fault prefixed(String words) {
    return new Fault(row, line, words + message);
  }

  public String message() {
    return message;
  }
}
