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

  public ByteReader(byte[] bytes) {
    this(ByteBuffer.wrap(bytes));
  }

  public ByteReader(ByteBuffer bytes) {
    this.buffer = bytes.order(ByteOrder.LITTLE_ENDIAN);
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
