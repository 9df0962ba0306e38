package io.puck.stan.trace;

/** What one chain's replay leaves to the program: its {@link Op#FUNCTION}s and {@link Op#CALL}s. */
public interface Externals {
  int MOST_OPERANDS = 16;

  double value(int function, double[] operands);

  /** By one of the operands. */
  double slope(int function, int operand, double[] operands, double value);

  /** Reads the values at {@code addresses[from ..]}, and writes its results from {@code to} on. */
  void forward(int call, double[] values, int[] addresses, int from, int to);

  /** Passes the adjoints of those results back. The calls come in the opposite order. */
  void reverse(int call, double[] adjoints, int[] addresses, int from, int to);
}
