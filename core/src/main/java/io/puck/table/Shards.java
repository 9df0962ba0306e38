package io.puck.table;

import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/** Consecutive parts of some data, which may live on other machines, so functions go to them. */
public interface Shards<S> extends AutoCloseable {
  /** One shard's term of a sum. It has the same length for each. */
  @FunctionalInterface
  interface Term<S> extends Serializable {
    double[] of(S shard);
  }

  /** A small part of a shard, which is counted from 0. */
  @FunctionalInterface
  interface Extract<S, R> extends Serializable {
    R of(S shard, int index);
  }

  /** Several sums from one visit to each shard. They are added in a fixed order. */
  double[][] sums(List<Term<S>> terms);

  default double[] sum(Term<S> term) {
    return sums(List.of(term))[0];
  }

  /** In the shards' order. */
  <R extends Serializable> List<R> extract(Extract<S, R> extract);

  @Override
  default void close() {}

  /** Each term of one shard. */
  static <S> double[][] evaluate(List<Term<S>> terms, S shard) {
    return terms.stream().map(term -> term.of(shard)).toArray(double[][]::new);
  }

  /** Adds the second to the first. */
  static double[][] add(double[][] sums, double[][] more) {
    for (int k = 0; k < sums.length; k++) {
      Vectors.addScaled(sums[k], 1, more[k]);
    }
    return sums;
  }

  /** Shards that are all in this JVM. */
  static <S> Shards<S> inMemory(List<S> shards) {
    return new Shards<>() {
      @Override
      public double[][] sums(List<Term<S>> terms) {
        return shards.stream()
            .map(shard -> evaluate(terms, shard))
            .reduce(Shards::add)
            .orElseThrow();
      }

      @Override
      public <R extends Serializable> List<R> extract(Extract<S, R> extract) {
        return IntStream.range(0, shards.size())
            .mapToObj(i -> extract.of(shards.get(i), i))
            .toList();
      }
    };
  }
}
