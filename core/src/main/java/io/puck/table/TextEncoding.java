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
import java.util.regex.Pattern;

/** How a text file was encoded, judged from its first bytes. */
public final class TextEncoding {
  public static final Charset WESTERN = Charset.forName("windows-1252");

  /** How many bytes {@link #detect} should be given. */
  public static final int SAMPLE_BYTES = 1 << 20;

  /** Western words have accents here and there. Other scripts have nothing else. */
  private static final Pattern FOREIGN_WORD = Pattern.compile("[^\\x00-\\x7f]{4}");

  private TextEncoding() {}

  /**
   * UTF-16 or UTF-32 where a byte-order mark or the zero bytes show it. Otherwise UTF-8, unless
   * more of what is not ASCII breaks its rules than keeps them.
   */
  public static Charset detect(byte[] head) {
    int first = ByteBuffer.wrap(head.length < 4 ? new byte[] {1, 1, 1, 1} : head).getInt();
    if (first == 0xfffe0000 || first == 0x0000feff) {
      return Charset.forName(first < 0 ? "UTF-32LE" : "UTF-32BE");
    }
    if (first >>> 16 == 0xfffe || (first >>> 24 != 0 && (first & 0xff0000) == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    if (first >>> 16 == 0xfeff || (first >>> 24 == 0 && first >>> 16 != 0)) {
      return StandardCharsets.UTF_16BE;
    }
    String text = new String(head, UTF_8);
    int broken = 0;
    int sound = 0;
    // A sample may end inside a character.
    for (int i = 0; i < text.length() - (head.length < SAMPLE_BYTES ? 0 : 1); i++) {
      broken += text.charAt(i) == '\uFFFD' ? 1 : 0;
      sound += text.charAt(i) != '\uFFFD' && text.charAt(i) > 0x7f ? 1 : 0;
    }
    return broken > sound ? WESTERN : UTF_8;
  }

  /**
   * Whether text that was read as {@link #WESTERN} is plausibly that, and not another code page or
   * UTF-8.
   */
  static boolean isWestern(String text) {
    return text.chars().allMatch(c -> c < 0x80)
        || (!FOREIGN_WORD.matcher(text).find()
            && new String(text.getBytes(WESTERN), UTF_8).indexOf('\uFFFD') >= 0);
  }

  /** Opens a whole file, past its byte-order mark. Bytes that do not decode become U+FFFD. */
  public static BufferedReader open(InputStream bytes) throws IOException {
    BufferedInputStream buffered = new BufferedInputStream(bytes);
    buffered.mark(SAMPLE_BYTES + 1);
    Charset charset = detect(buffered.readNBytes(SAMPLE_BYTES));
    buffered.reset();
    return open(buffered, charset);
  }

  /** The same in a known encoding. */
  public static BufferedReader open(InputStream bytes, Charset charset) throws IOException {
    BufferedReader reader = new BufferedReader(new InputStreamReader(bytes, charset));
    reader.mark(1);
    if (reader.read() != 0xfeff) {
      reader.reset();
    }
    return reader;
  }
}
