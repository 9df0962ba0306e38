package io.puck.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;

/** How a text file was encoded, judged from its first bytes. */
public final class TextEncoding {

  private TextEncoding() {}

  /** UTF-16 or UTF-32 where a byte-order mark or the zero bytes show it, and otherwise UTF-8. */
  public static Charset detect(byte[] head) {
    if (head.length < 4) {
      return UTF_8;
    }
    int first = ByteBuffer.wrap(head).getInt();
    if (first == 0xfffe0000 || first == 0x0000feff) {
      return Charset.forName(first < 0 ? "UTF-32LE" : "UTF-32BE");
    }
    if (first >>> 16 == 0xfffe || (head[0] != 0 && head[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return first >>> 16 == 0xfeff || (head[0] == 0 && head[1] != 0)
        ? StandardCharsets.UTF_16BE
        : UTF_8;
  }

  /** Opens a whole file, past its byte-order mark. Bytes that do not decode become U+FFFD. */
  public static BufferedReader open(InputStream bytes) throws IOException {
    BufferedInputStream buffered = new BufferedInputStream(bytes);
    buffered.mark(4);
    Charset charset = detect(buffered.readNBytes(4));
    buffered.reset();
    BufferedReader reader = new BufferedReader(new InputStreamReader(buffered, charset));
    reader.mark(1);
    if (reader.read() != 0xfeff) {
      reader.reset();
    }
    return reader;
  }
}
