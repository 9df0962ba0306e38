package io.puck.math;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the fields of a stored format, little-endian, with a length before each array or text. */
public final class ByteWriter {
  /**
   * The version of all the binary formats, which share many of their parts. A change to what any of
   * them holds raises it, and leaves a branch on {@link ByteReader#version} for the older files.
   *
   * <ol>
   *   <li>The first.
   *   <li>A chain's state is {@link #versioned}. Plans and states have what retries and the verdict
   *       need.
   * </ol>
   */
  public static final int VERSION = 2;

  private ByteBuffer buffer = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);

  /**
   * Starts a value that carries its own version, so that it can be copied unread from an older file
   * into a newer one. It is stored with {@link #bytes}.
   */
  public static ByteWriter versioned() {
    return new ByteWriter().integer(VERSION);
  }

  public ByteWriter flag(boolean value) {
    room(1).put((byte) (value ? 1 : 0));
    return this;
  }

  public ByteWriter integer(int value) {
    room(Integer.BYTES).putInt(value);
    return this;
  }

  public ByteWriter wide(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public ByteWriter real(double value) {
    return wide(Double.doubleToRawLongBits(value));
  }

  public ByteWriter bytes(byte[] values) {
    integer(values.length).room(values.length).put(values);
    return this;
  }

  public ByteWriter text(String value) {
    return bytes(value.getBytes(UTF_8));
  }

  public ByteWriter vector(double[] values) {
    int size = Math.multiplyExact(values.length, Double.BYTES);
    integer(values.length).room(size).asDoubleBuffer().put(values);
    buffer.position(buffer.position() + size);
    return this;
  }

  public ByteWriter integers(int[] values) {
    return list(Arrays.stream(values).boxed().toList(), this::integer);
  }

  public ByteWriter matrix(double[][] rows) {
    return list(Arrays.asList(rows), this::vector);
  }

  public <T> ByteWriter list(List<T> items, Consumer<T> item) {
    integer(items.size());
    items.forEach(item);
    return this;
  }

  public <T> ByteWriter optional(@Nullable T value, Consumer<T> item) {
    return list(Stream.ofNullable(value).toList(), item);
  }

  /** What has been written, with no copy. */
  public ByteBuffer view() {
    return buffer.duplicate().flip();
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  /** A short name that stands for all that has been written. */
  public String digest() {
    return HexFormat.of().toHexDigits(UUID.nameUUIDFromBytes(toBytes()).getMostSignificantBits());
  }

  private ByteBuffer room(int size) {
    if (buffer.remaining() < size) {
      int needed = Math.addExact(buffer.position(), size);
      buffer =
          ByteBuffer.allocate(Math.max(needed, 2 * needed))
              .order(ByteOrder.LITTLE_ENDIAN)
              .put(buffer.flip());
    }
    return buffer;
  }
}
