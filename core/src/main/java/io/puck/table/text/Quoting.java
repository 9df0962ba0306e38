package io.puck.table.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Reader;

/** How a quoted cell of delimited text holds a quotation mark. */
enum Quoting {
  /** It is written twice, as RFC 4180 has it. */
  DOUBLE,

  /** It has a backslash before it, as Spark and R's write.table have it. */
  BACKSLASH,

  /** No cell is quoted, and the mark is plain text. */
  NONE;

  /** Under {@link #NONE}, one that decoded text never has. */
  char mark() {
    return this == NONE ? '\uFDD0' : '"';
  }

  /** The text as it would be under {@link #DOUBLE}, if it has escapes. */
  Reader doubled(Reader text) {
    return this == BACKSLASH ? new Unescaping(text) : text;
  }

  private static final class Unescaping extends Reader {
    private final Reader text;
    private boolean quoted;

    /** The character after a backslash, which is the next to go out; else negative. */
    private int held = -1;

    Unescaping(Reader text) {
      this.text = new BufferedReader(text);
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      for (int i = 0; i < length; i++) {
        int next = next();
        if (next < 0) {
          return i == 0 ? -1 : i;
        }
        buffer[from + i] = (char) next;
      }
      return length;
    }

    private int next() throws IOException {
      if (held >= 0) {
        int next = held;
        held = -1;
        return next;
      }
      int next = text.read();
      quoted ^= next == '"';
      if (!quoted || next != '\\') {
        return next;
      }
      int escaped = text.read();
      held = escaped == '\\' ? -1 : escaped;
      return escaped == '"' ? '"' : '\\';
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
