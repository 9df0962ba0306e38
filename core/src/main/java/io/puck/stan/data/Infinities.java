package io.puck.stan.data;

import java.io.IOException;
import java.io.Reader;

/** Spells out a bare {@code Inf}, which CmdStan reads and Jackson does not, as {@code Infinity}. */
final class Infinities extends Reader {
  private static final String REST = "inity";

  private final Reader text;
  private final char[] buffer = new char[8192];
  private int position;
  private int end;
  private boolean quoted;
  private boolean escaped;
  private char last;

  /** How much of the rest of the word has been inserted; all of it while none is due. */
  private int inserted = REST.length();

  Infinities(Reader text) {
    this.text = text;
  }

  @Override
  public int read(char[] into, int from, int length) throws IOException {
    int count = 0;
    while (count < length) {
      if (inserted < REST.length()) {
        into[from + count++] = REST.charAt(inserted++);
      } else if (peek() < 0) {
        return count == 0 ? -1 : count;
      } else {
        into[from + count++] = next();
      }
    }
    return count;
  }

  private char next() throws IOException {
    char c = buffer[position++];
    if (!quoted && last == 'n' && c == 'f' && peek() != 'i') {
      inserted = 0;
    }
    quoted ^= c == '"' && !escaped;
    escaped = c == '\\' && !escaped;
    last = c;
    return c;
  }

  private int peek() throws IOException {
    if (position == end) {
      position = 0;
      end = Math.max(0, text.read(buffer));
    }
    return position == end ? -1 : buffer[position];
  }

  @Override
  public void close() throws IOException {
    text.close();
  }
}
