package io.puck.table.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/**
 * How a text file was encoded.
 *
 * @param detected whether it was judged from the first bytes, and not given
 */
public record TextEncoding(String name, boolean detected) implements Serializable {
  /** The end of the fault of bytes that are not in the encoding that they were read in. */
  public static final String BAD_BYTES = " Give --encoding, or save the file as UTF-8.";

  /** Stands for bytes that do not decode. No text has it, where some does have U+FFFD. */
  private static final char BROKEN = '\uFFFE';

  private static final Charset WESTERN = Charset.forName("windows-1252");

  public static final TextEncoding GUESSED_WESTERN = new TextEncoding(WESTERN.name(), true);

  /** How many bytes {@link #of} should be given. */
  public static final int SAMPLE_BYTES = 1 << 20;

  /** Western words have accents here and there. Other scripts have nothing else. */
  private static final Pattern FOREIGN_WORD = Pattern.compile("[^\\x00-\\x7f]{4}");

  /** As given, or else as the first bytes show. */
  public static TextEncoding of(byte[] head, CsvOptions options) {
    Charset charset = options.encoding().orElseGet(() -> detect(head));
    return new TextEncoding(charset.name(), options.encoding().isEmpty());
  }

  /** Whether it is being read as Windows-1252 for want of better. */
  public boolean guessed() {
    return detected && name.equals(WESTERN.name());
  }

  /** Whether it is being read as UTF-8, which later bytes may yet refute. */
  public boolean isTentative() {
    return detected && name.equals(UTF_8.name());
  }

  /** Whether a reader can start at any line feed byte. */
  public boolean isSplittable() {
    return name.equals(UTF_8.name()) || name.equals(WESTERN.name());
  }

  /** Decodes a table. Ask {@link #isSound} of each cell that is used. */
  public Reader decode(InputStream bytes, boolean atStart) throws IOException {
    Reader text = new InputStreamReader(bytes, decoder(Charset.forName(name)));
    return atStart ? pastMark(text) : text;
  }

  private static CharsetDecoder decoder(Charset charset) {
    return charset
        .newDecoder()
        .onMalformedInput(CodingErrorAction.REPLACE)
        .onUnmappableCharacter(CodingErrorAction.REPLACE)
        .replaceWith(String.valueOf(BROKEN));
  }

  /** Whether some decoded text is plausibly what was written. */
  boolean isSound(String cell) {
    return cell.indexOf(BROKEN) < 0 && (!guessed() || isWestern(cell));
  }

  /** Whether it has nothing but ASCII and bytes that did not decode, as other encodings give. */
  public static boolean showsNoEncoding(String text) {
    return text.chars().allMatch(c -> c < 0x80 || c == BROKEN);
  }

  static String fault(String column) {
    return "column '" + column + "' is not in an encoding that Puck could detect." + BAD_BYTES;
  }

  static String printable(String decoded) {
    return decoded.replace(BROKEN, '\uFFFD');
  }

  /**
   * UTF-16 or UTF-32 where a byte-order mark or the zero bytes show it. Otherwise UTF-8, unless
   * more of what is not ASCII breaks its rules than keeps them.
   */
  private static Charset detect(byte[] head) {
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
    CharBuffer text = CharBuffer.allocate(head.length);
    decoder(UTF_8).decode(ByteBuffer.wrap(head), text, true);
    text.flip();
    int broken = 0;
    int sound = 0;
    // A sample may end inside a character.
    for (int i = 0; i < text.length() - (head.length < SAMPLE_BYTES ? 0 : 1); i++) {
      broken += text.charAt(i) == BROKEN ? 1 : 0;
      sound += text.charAt(i) != BROKEN && text.charAt(i) > 0x7f ? 1 : 0;
    }
    return broken > sound ? WESTERN : UTF_8;
  }

  /**
   * Whether text that was read as {@link #WESTERN} is plausibly that, and not another code page or
   * UTF-8.
   */
  private static boolean isWestern(String text) {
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
    return pastMark(new InputStreamReader(buffered, charset));
  }

  private static BufferedReader pastMark(Reader text) throws IOException {
    BufferedReader reader = new BufferedReader(text);
    reader.mark(1);
    if (reader.read() != 0xfeff) {
      reader.reset();
    }
    return reader;
  }
}
