package io.puck.math;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;

/**
 * Doubles as bytes, for Java's serialization, which copies those in bulk but takes doubles one at a
 * time.
 */
public final class PackedDoubles {
  private PackedDoubles() {}

  public static byte[] pack(double[] values) {
    byte[] bytes = new byte[values.length * Double.BYTES];
    view(bytes).put(values);
    return bytes;
  }

  public static double[] unpack(byte[] bytes) {
    double[] values = new double[bytes.length / Double.BYTES];
    view(bytes).get(values);
    return values;
  }

  private static DoubleBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer();
  }
}
