package io.puck.stan.runtime;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A call of the runtime that a trace keeps whole. */
final class Call implements Serializable {
  private static final long serialVersionUID = 1;

  final int routine;

  /** Of those that are {@link #varying}, only the shapes. */
  final Tensor[] arguments;

  final boolean[] varying;
  final int results;

  Call(int routine, Tensor[] arguments, boolean[] varying, int results) {
    this.routine = routine;
    this.arguments = new Tensor[arguments.length];
    this.varying = varying;
    this.results = results;
    Arrays.setAll(
        this.arguments,
        k ->
            varying[k]
                ? new Tensor().dims(arguments[k], 0).measure(arguments[k].kind)
                : arguments[k]);
  }

  /** Roughly: data are read twice, and other matrices multiplied or factorised. */
  double work() {
    return 100
        + 3 * results
        + IntStream.range(0, arguments.length)
            .mapToDouble(
                k ->
                    varying[k]
                        ? arguments[k].size * (3 + 0.5 * arguments[k].cols)
                        : 0.5 * arguments[k].size)
            .sum();
  }
}
