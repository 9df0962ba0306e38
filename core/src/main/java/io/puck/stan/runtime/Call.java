package io.puck.stan.runtime;

import java.io.Serializable;
import java.util.Arrays;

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
}
