package io.puck.stan.runtime;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Objects;

/** The data and transformed data that the chains read, and the shapes of the other variables. */
public final class Globals implements Serializable {
  private static final long serialVersionUID = 1;

  final Tensor[] variables;

  Globals(Tensor[] variables) {
    this.variables = variables;
  }

  public long bytes() {
    return Arrays.stream(variables)
        .filter(Objects::nonNull)
        .mapToLong(each -> (long) Double.BYTES * each.values.length)
        .sum();
  }
}
