package io.puck.stan.trace;

/** A value while a trace is made, with its node, or 0 if no parameter affects it. */
public record Real(double value, int node) {
  public static Real of(double value) {
    return new Real(value, 0);
  }

  public boolean isConstant() {
    return node == 0;
  }
}
