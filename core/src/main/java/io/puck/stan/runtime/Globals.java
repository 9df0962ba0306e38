package io.puck.stan.runtime;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The data and transformed data that the chains read, and the shapes of the other variables. */
public final class Globals implements Serializable {
  private static final long serialVersionUID = 1;

  final Tensor[] variables;

  /** One for each part of the log density; none if it is not replayed. */
  public final Recording[] recordings;

  Globals(Tensor[] variables, List<Recording> recordings) {
    this.variables = variables;
    this.recordings = recordings.toArray(Recording[]::new);
  }

  public Globals with(List<Recording> others) {
    return new Globals(variables, others);
  }

  public long bytes() {
    return Arrays.stream(variables)
            .filter(Objects::nonNull)
            .mapToLong(each -> (long) Double.BYTES * each.values.length)
            .sum()
        + Arrays.stream(recordings).mapToLong(each -> each.schedule.bytes()).sum();
  }
}
