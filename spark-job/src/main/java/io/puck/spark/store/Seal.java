package io.puck.spark.store;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.BadInputException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.zip.CRC32C;
import org.apache.hadoop.fs.FileStatus;

/**
 * The frame of a binary file: a mark, a version, the content and its checksum. A torn file fails
 * the check, so such a file is written atomically under a new name, with no need of a rename.
 *
 * <p>The frame is the same in every version. That is how a newer file is told from a torn one.
 */
final class Seal {
  private static final int MARK = 0x5055434b;
  private static final int FRAME = 3 * Integer.BYTES;

  private Seal() {}

  static void put(Folder folder, String file, ByteWriter content) {
    ByteBuffer bytes = content.view();
    folder.put(
        file,
        out -> {
          out.writeInt(MARK);
          out.writeInt(ByteWriter.VERSION);
          out.write(bytes.array(), bytes.arrayOffset(), bytes.limit());
          out.writeInt(checksum(bytes));
        });
  }

  /**
   * The content, to be read in its own version. Empty if the file is torn, or has gone.
   *
   * @throws BadInputException if it is whole, and a newer Puck wrote it
   */
  static Optional<ByteReader> open(Folder folder, String file) {
    ByteBuffer all;
    try {
      all = ByteBuffer.wrap(folder.readBytes(file));
    } catch (UncheckedIOException e) {
      return Optional.empty();
    }
    if (all.remaining() < FRAME || all.getInt() != MARK) {
      return Optional.empty();
    }
    int version = all.getInt();
    ByteBuffer bytes = all.slice(all.position(), all.capacity() - FRAME);
    if (version < 1 || all.getInt(all.capacity() - Integer.BYTES) != checksum(bytes)) {
      return Optional.empty();
    }
    if (version > ByteWriter.VERSION) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "%s/%s was written by a newer Puck, in binary format %d. This one reads formats up to"
                  + " %d. Use the newer Puck for that run.",
              folder.name(),
              file,
              version,
              ByteWriter.VERSION));
    }
    return Optional.of(new ByteReader(bytes, version));
  }

  /** Refuses as {@link #open} would for any file under a path, which need not exist. */
  static void refuseNewer(Folder folder, String path) {
    for (FileStatus each : folder.list(path, ".*")) {
      String file = path + "/" + each.getPath().getName();
      if (each.isDirectory()) {
        refuseNewer(folder, file);
      } else if (claimsToBeNewer(folder, file)) {
        open(folder, file);
      }
    }
  }

  /** Reads only the start, since a file may be large. */
  private static boolean claimsToBeNewer(Folder folder, String file) {
    try {
      return folder.open(file, in -> in.readInt() == MARK && in.readInt() > ByteWriter.VERSION);
    } catch (UncheckedIOException e) {
      return false;
    }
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
