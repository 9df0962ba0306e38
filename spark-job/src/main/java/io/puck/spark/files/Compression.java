package io.puck.spark.files;

import io.puck.model.BadInputException;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.util.HexFormat;
import java.util.Map;
import org.apache.commons.compress.compressors.CompressorException;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;

/** Decompresses a file to its very end, judging by its first bytes where they can tell. */
final class Compression {
  private static final int BUFFER = 1 << 16;

  /** By the start of a file, in hexadecimal. */
  private static final Map<String, String> MARKS =
      Map.of(
          "1f8b.*", CompressorStreamFactory.GZIP,
          "28b52ffd.*|5.2a4d18.*", CompressorStreamFactory.ZSTANDARD,
          "425a683.(314159265359|177245385090)", CompressorStreamFactory.BZIP2,
          "fd377a585a00.*", CompressorStreamFactory.XZ,
          "04224d18.*", CompressorStreamFactory.LZ4_FRAMED,
          "ff060000734e61507059", CompressorStreamFactory.SNAPPY_FRAMED);

  private static final int MARK_BYTES = 10;

  private Compression() {}

  static InputStream open(InputFile file, Configuration configuration) throws IOException {
    Stored stored = new Stored(file.openRaw(configuration));
    InputStream bytes = new BufferedInputStream(stored, BUFFER);
    try {
      bytes.mark(MARK_BYTES);
      String start = HexFormat.of().formatHex(bytes.readNBytes(MARK_BYTES));
      bytes.reset();
      for (Map.Entry<String, String> mark : MARKS.entrySet()) {
        if (start.matches(mark.getKey())) {
          return new Decompressed(
              new CompressorStreamFactory(true)
                  .createCompressorInputStream(mark.getValue(), new LastByteApart(bytes)),
              stored,
              file);
        }
      }
      // Hadoop's own framings have no mark. A file that only has the name of gzip is plain.
      CompressionCodec codec =
          file.uri().matches("(?s).*\\.(gz|bz2|zst)")
              ? null
              : new CompressionCodecFactory(configuration).getCodec(file.path());
      return codec == null ? bytes : new Decompressed(codec.createInputStream(bytes), stored, file);
    } catch (CompressorException e) {
      bytes.close();
      throw damaged(file, e);
    } catch (IOException e) {
      bytes.close();
      throw e;
    }
  }

  private static BadInputException damaged(InputFile file, Exception cause) {
    return new BadInputException(
        file.name()
            + " is compressed, but is cut short or damaged"
            + (cause.getMessage() == null ? "." : ": " + cause.getMessage()));
  }

  /** Remembers a failure of the file system, which is no fault of the file. */
  private static final class Stored extends FilterInputStream {
    boolean failed;

    Stored(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      failed = true;
      int read = in.read(buffer, from, length);
      failed = false;
      return read;
    }
  }

  /**
   * Gives the last byte in a read of its own. Zstandard's decoder misses a frame that is cut short
   * if all of it came in the read that ended the frame before.
   */
  private static final class LastByteApart extends PushbackInputStream {
    LastByteApart(InputStream in) {
      super(in);
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      int read = super.read(buffer, from, length);
      if (read > 1) {
        unread(buffer[from + --read]);
      }
      return read;
    }
  }

  static final class Decompressed extends InputStream {
    private final InputStream decoder;
    private final Stored stored;
    private final InputFile file;

    private Decompressed(InputStream decoder, Stored stored, InputFile file) {
      this.decoder = decoder;
      this.stored = stored;
      this.file = file;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return readNBytes(one, 0, 1) == 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] buffer, int from, int length) throws IOException {
      try {
        return decoder.read(buffer, from, length);
      } catch (IOException e) {
        if (stored.failed) {
          throw e;
        }
        throw damaged(file, e);
      }
    }

    @Override
    public void close() throws IOException {
      decoder.close();
    }
  }
}
