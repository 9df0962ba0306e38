package io.puck.spark.formats;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Objects;
import org.apache.parquet.bytes.ByteBufferInputStream;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ValuesType;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.column.values.ValuesReader;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.jspecify.annotations.Nullable;

/** A column of plain numbers, which is decoded a page at a time. */
public final class ParquetNumbers {
  private final ColumnDescriptor column;
  private final PrimitiveTypeName type;
  private PageReader pages;

  // The row group's dictionary.
  private double[] entries = {};
  private int entryCount;

  // The latest page, with NaN for a null, and how much of it has been taken.
  private double[] page = {};
  private int[] levels = {};
  private int[] ids = {};
  private int size;
  private int taken;

  public ParquetNumbers(ColumnDescriptor column, PageReader pages) throws IOException {
    this.column = column;
    this.type = column.getPrimitiveType().getPrimitiveTypeName();
    this.pages = pages;
    begin(pages);
  }

  /** Goes on to a row group. */
  void begin(PageReader next) throws IOException {
    pages = next;
    taken = size;
    DictionaryPage dictionary = pages.readDictionaryPage();
    entryCount = dictionary == null ? 0 : dictionary.getDictionarySize();
    entries = entries.length < entryCount ? new double[entryCount] : entries;
    if (dictionary != null) {
      readPlain(dictionary.getBytes().toByteBuffer(), entries, entryCount);
    }
  }

  /** Puts the next values, with NaN for a null, from a place in an array. */
  public void read(double[] values, int from, int count) throws IOException {
    for (int done = 0; done < count; ) {
      if (taken == size) {
        decode(pages.readPage());
      }
      int length = Math.min(count - done, size - taken);
      System.arraycopy(page, taken, values, from + done, length);
      taken += length;
      done += length;
    }
  }

  private void decode(@Nullable DataPage next) throws IOException {
    if (next == null) {
      throw new ParquetDecodingException("column " + column + " ends early");
    }
    size = next.getValueCount();
    taken = 0;
    if (page.length < size) {
      page = new double[size];
      levels = new int[size];
    }
    int present = size;
    boolean optional = column.getMaxDefinitionLevel() > 0;
    if (next instanceof DataPageV1 older) {
      ByteBufferInputStream bytes = older.getBytes().toInputStream();
      present = optional ? readLevels(older.getDlEncoding(), bytes) : present;
      readValues(older.getValueEncoding(), bytes, present);
    } else {
      DataPageV2 newer = (DataPageV2) next;
      present = optional ? readLevels(newer.getDefinitionLevels().toByteBuffer()) : present;
      readValues(newer.getDataEncoding(), newer.getData().toInputStream(), present);
    }
    for (int i = size - 1, from = present - 1; from < i; i--) {
      page[i] = levels[i] == 0 ? Double.NaN : page[from--];
    }
  }

  /** Returns how many values are not null. */
  private int readLevels(Encoding encoding, ByteBufferInputStream bytes) throws IOException {
    if (encoding == Encoding.RLE) {
      return readLevels(bytes.slice(BytesUtils.readIntLittleEndian(bytes)));
    }
    ValuesReader reader = encoding.getValuesReader(column, ValuesType.DEFINITION_LEVEL);
    reader.initFromPage(size, bytes);
    Arrays.setAll(levels, i -> i < size ? reader.readInteger() : 0);
    return present();
  }

  private int readLevels(ByteBuffer runs) {
    unpack(runs, 1, levels, size);
    return present();
  }

  private int present() {
    int present = 0;
    for (int i = 0; i < size; i++) {
      present += levels[i] & 1;
    }
    return present;
  }

  private void readValues(Encoding encoding, ByteBufferInputStream bytes, int count)
      throws IOException {
    if (count == 0) {
      return;
    }
    if (encoding == Encoding.PLAIN) {
      readPlain(bytes.slice(bytes.available()), page, count);
    } else if (encoding.usesDictionary()) {
      ids = ids.length < count ? new int[size] : ids;
      int width = bytes.read();
      unpack(bytes.slice(bytes.available()), width, ids, count);
      for (int i = 0; i < count; i++) {
        page[i] = entries[Objects.checkIndex(ids[i], entryCount)];
      }
    } else {
      ValuesReader reader = encoding.getValuesReader(column, ValuesType.VALUES);
      reader.initFromPage(count, bytes);
      for (int i = 0; i < count; i++) {
        page[i] =
            switch (type) {
              case DOUBLE -> reader.readDouble();
              case FLOAT -> reader.readFloat();
              case INT32 -> reader.readInteger();
              default -> (double) reader.readLong();
            };
      }
    }
  }

  /**
   * Parquet's mix of repeated and bit-packed runs. Its own decoder gives one value for each call.
   */
  private static void unpack(ByteBuffer runs, int width, int[] values, int count) {
    ByteBuffer bytes = runs.order(ByteOrder.LITTLE_ENDIAN);
    long mask = (1L << Objects.checkIndex(width, Integer.SIZE + 1)) - 1;
    for (int done = 0; done < count; ) {
      long header = 0;
      for (int shift = 0, next = -1; next < 0 && shift < Integer.SIZE + 7; shift += 7) {
        next = bytes.get();
        header |= (next & 0x7fL) << shift;
      }
      boolean packed = (header & 1) == 1;
      int length = (int) Math.min(count - done, (header >>> 1) * (packed ? Byte.SIZE : 1));
      int start = bytes.position();
      bytes.position(start + (int) (((long) width * (packed ? length : 1) + 7) / Byte.SIZE));
      if (packed) {
        for (int i = 0; i < length; i++) {
          long bit = (long) i * width;
          values[done + i] = (int) ((word(bytes, start + (int) (bit >>> 3)) >>> (bit & 7)) & mask);
        }
      } else {
        Arrays.fill(values, done, done + length, (int) (word(bytes, start) & mask));
      }
      done += length;
    }
  }

  /** The eight bytes from a place, or as many as there are. */
  private static long word(ByteBuffer bytes, int at) {
    if (at + Long.BYTES <= bytes.limit()) {
      return bytes.getLong(at);
    }
    long word = 0;
    for (int i = bytes.limit() - 1; i >= at; i--) {
      word = (word << Byte.SIZE) | (bytes.get(i) & 0xff);
    }
    return word;
  }

  private void readPlain(ByteBuffer buffer, double[] values, int count) {
    ByteBuffer bytes = buffer.order(ByteOrder.LITTLE_ENDIAN);
    if (type == PrimitiveTypeName.DOUBLE) {
      bytes.asDoubleBuffer().get(values, 0, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      values[i] =
          switch (type) {
            case FLOAT -> bytes.getFloat();
            case INT32 -> bytes.getInt();
            default -> (double) bytes.getLong();
          };
    }
  }
}
