package io.puck.stan.runtime;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.function.Consumer;

/** Builds the messages of {@code print}, {@code reject} and {@code fatal_error}. */
public final class Printing {
  private static final MathContext SIX_DIGITS = new MathContext(6);

  private final StringBuilder message = new StringBuilder();
  Consumer<String> out = System.err::println;

  public void add(String text) {
    message.append(text);
  }

  public void add(Tensor value, boolean ints) {
    add(value, ints, 0, 0);
  }

  private void add(Tensor value, boolean ints, int dimension, int offset) {
    if (dimension == value.rank) {
      message.append(ints ? exact(value.values[offset]) : rounded(value.values[offset]));
      return;
    }
    message.append('[');
    for (int i = 1; i <= value.dims[dimension]; i++) {
      message.append(i > 1 ? "," : "");
      add(value, ints, dimension + 1, offset + value.along(dimension, i));
    }
    message.append(']');
  }

  public void print() {
    out.accept(take());
  }

  /** The message so far, which then starts again. */
  public String take() {
    String text = message.toString();
    message.setLength(0);
    return text;
  }

  static String exact(double x) {
    if (!Double.isFinite(x)) {
      return Double.isNaN(x) ? "nan" : x > 0 ? "inf" : "-inf";
    }
    return x == Math.rint(x) && Math.abs(x) < 1e15 ? Long.toString((long) x) : Double.toString(x);
  }

  /** As C++ streams write it. */
  private static String rounded(double x) {
    if (!Double.isFinite(x) || x == 0) {
      return exact(x);
    }
    BigDecimal value = new BigDecimal(x).round(SIX_DIGITS).stripTrailingZeros();
    int exponent = value.precision() - value.scale() - 1;
    return exponent >= -4 && exponent < SIX_DIGITS.getPrecision()
        ? value.toPlainString()
        : value.movePointLeft(exponent).stripTrailingZeros().toPlainString()
            + String.format(Locale.ROOT, "e%+03d", exponent);
  }
}
