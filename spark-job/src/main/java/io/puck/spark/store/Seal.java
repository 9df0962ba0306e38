package io.puck.spark.store;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;

/**
 * The frame of a binary file: a mark, a version, the content and its checksum. A torn file fails
 * the check, so such a file is written atomically under a new name, with no need of a rename.
 */
final class Seal {
  private static final int MARK = 0x5055434b;
  private static final int VERSION = 1;
  private static final int FRAME = 3 * Integer.BYTES;

  private Seal() {}

  static void put(Folder folder, String file, ByteWriter content) {
    ByteBuffer bytes = content.view();
    folder.put(
        file,
        out -> {
          out.writeInt(MARK);
          out.writeInt(VERSION);
          out.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
          out.writeInt(checksum(bytes));
        });
  }

  /** Empty if the file is torn, or has gone. */
  static Optional<ByteReader> open(Folder folder, String file) {
    ByteBuffer all;
    try {
      all = ByteBuffer.wrap(folder.readBytes(file));
    } catch (UncheckedIOException e) {
      return Optional.empty();
    }
    if (all.remaining() < FRAME || all.getInt() != MARK || all.getInt() != VERSION) {
      return Optional.empty();
    }
    ByteBuffer bytes = all.slice(all.position(), all.capacity() - FRAME);
    return all.getInt(all.capacity() - Integer.BYTES) == checksum(bytes)
        ? Optional.of(new ByteReader(bytes))
        : Optional.empty();
  }

  /** A name that no other writer will pick, and that sorts by its number. */
  static String name(String kind, long number) {
    return String.format(Locale.ROOT, "%s-%010d-%s", kind, number, UUID.randomUUID());
  }

  static String pattern(String kind) {
    return Pattern.quote(kind) + "-\\d{10}-[-0-9a-f]{36}";
  }

  /** The number in such a name, which may have folders before it. */
  static long number(String file) {
    return Long.parseLong(file.substring(file.length() - 47, file.length() - 37));
  }

  private static int checksum(ByteBuffer bytes) {
    CRC32C sum = new CRC32C();
    sum.update(bytes.duplicate());
    return (int) sum.getValue();
  }
}
