package io.puck.bench.fuzz;

import java.io.ByteArrayOutputStream;

/**
 * Lets a short input stand for a long or deeply nested one, which mutation alone would not reach.
 * Byte 0x0E, a digit d, some text and byte 0x0F stand for that text 3^d times.
 */
final class Repeats {
  private static final byte OPEN = 0x0e;
  private static final byte CLOSE = 0x0f;

  /** Repetition stops here, so that work in proportion to the length never counts as slow. */
  private static final int LONGEST = 1 << 16;

  private Repeats() {}

  static byte[] expand(byte[] input) {
    ByteArrayOutputStream expanded = new ByteArrayOutputStream();
    for (int at = 0; at < input.length; at++) {
      int close = closing(input, at);
      if (close < 0) {
        expanded.write(input[at]);
        continue;
      }
      int times = (int) Math.pow(3, input[at + 1] - '0');
      for (int i = 0; i < times && expanded.size() < LONGEST; i++) {
        expanded.write(input, at + 2, close - at - 2);
      }
      at = close;
    }
    return expanded.toByteArray();
  }

  /** Where the repeat that starts here ends, or -1 if none starts here. */
  private static int closing(byte[] input, int at) {
    if (input[at] == OPEN && at + 1 < input.length && Character.isDigit(input[at + 1])) {
      for (int end = at + 2; end < input.length; end++) {
        if (input[end] == CLOSE) {
          return end;
        }
      }
    }
    return -1;
  }
}
