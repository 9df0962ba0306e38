package io.puck.model.density;

import java.util.function.Function;

/** A cheaper stand-in for a density, with a cost in passes over the data. */
public record Substitute<T>(T density, double passes) {
  public <R> Substitute<R> map(Function<T, R> function) {
    return new Substitute<>(function.apply(density), passes);
  }
}
