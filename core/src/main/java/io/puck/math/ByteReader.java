package io.puck.math;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reads what {@link ByteWriter} wrote, in the same order. */
public final class ByteReader {
  private final ByteBuffer buffer;
  private final int version;

  /** Reads what this release wrote. */
  public ByteReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes), ByteWriter.VERSION);
  }

  public ByteReader(ByteBuffer bytes, int version) {
    if (version < 1 || version > ByteWriter.VERSION) {
      throw new IllegalArgumentException("This Puck has no binary format " + version + ".");
    }
    this.buffer = bytes.order(ByteOrder.LITTLE_ENDIAN);
    this.version = version;
  }

  /** Reads a {@link ByteWriter#versioned} value, in its own version. */
  public static ByteReader ofVersioned(byte[] value) {
    ByteBuffer bytes = ByteBuffer.wrap(value).order(ByteOrder.LITTLE_ENDIAN);
    int version = bytes.getInt();
    return new ByteReader(bytes, version);
  }

  /** The {@link ByteWriter#VERSION} of the release that wrote these fields. */
  public int version() {
    return version;
  }

  public boolean flag() {
    return buffer.get() != 0;
  }

  public int integer() {
    return buffer.getInt();
  }

  public long wide() {
    return buffer.getLong();
  }

  public double real() {
    return buffer.getDouble();
  }

  public byte[] bytes() {
    byte[] values = new byte[integer()];
    buffer.get(values);
    return values;
  }

  /** A {@link ByteWriter#versioned} value, unread. In version 1 it had only its file's version. */
  public byte[] versioned() {
    byte[] value = bytes();
    return version > 1
        ? value
        : ByteBuffer.allocate(Integer.BYTES + value.length)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(version)
            .put(value)
            .array();
  }

  public String text() {
    return new String(bytes(), UTF_8);
  }

  public double[] vector() {
    double[] values = new double[integer()];
    buffer.asDoubleBuffer().get(values);
    buffer.position(buffer.position() + values.length * Double.BYTES);
    return values;
  }

  /** Reads a vector into an array of its length. */
  public void fill(double[] values) {
    Vectors.copy(vector(), values);
  }

  public int[] integers() {
    return list(this::integer).stream().mapToInt(Integer::intValue).toArray();
  }

  public double[][] matrix() {
    return list(this::vector).toArray(double[][]::new);
  }

  public <T> List<T> list(Supplier<T> item) {
    List<T> items = new ArrayList<>();
    for (int left = integer(); left > 0; left--) {
      items.add(item.get());
    }
    return items;
  }

  public <T> @Nullable T optional(Supplier<T> item) {
    return list(item).stream().findFirst().orElse(null);
  }
}
