package io.puck.stan.runtime;

import org.jspecify.annotations.Nullable;

/**
 * Where a program that leaves out a regression's likelihood puts its intercept, coefficients and
 * auxiliary.
 */
public final class LinearValues {
  private final Tape tape;

  /** Set by the program's {@code prepare}, unless the data turn that likelihood off. */
  public @Nullable LinearRows rows;

  double[] values = {};
  int[] slots = {};
  private boolean hasIntercept;
  private int count;

  LinearValues(Tape tape) {
    this.tape = tape;
  }

  void allocate(int size, boolean intercept) {
    values = new double[size];
    slots = new int[size];
    hasIntercept = intercept;
  }

  public void begin() {
    values[0] = 0;
    slots[0] = 0;
    count = hasIntercept ? 1 : 0;
  }

  public void addToIntercept(int sign, Tensor x) {
    values[0] += sign * x.values[0];
    slots[0] = tape.node(slots[0], 1, x.id(0), sign);
  }

  public void add(Tensor x) {
    if (count + x.size > values.length) {
      throw StanError.fatal(
          "the sizes of a linear predictor's data and coefficients do not match.");
    }
    for (int i = 0; i < x.size; i++, count++) {
      values[count] = x.values[i];
      slots[count] = x.id(i);
    }
  }

  public void addPositive(Tensor x) {
    if (!(x.values[0] > 0 && Double.isFinite(x.values[0]))) {
      throw StanError.outside(
          "the scale or shape of the likelihood", x.values[0], "positive and finite");
    }
    add(x);
  }
}
