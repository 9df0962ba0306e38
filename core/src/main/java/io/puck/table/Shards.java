package io.puck.table;

import io.puck.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjIntConsumer;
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

  /** Visits each shard, and merges neighbours' results in the order of a {@link PairwiseFold}. */
  <R extends Serializable> R fold(Extract<S, R> extract, Chunks.Merge<R> merge);

  /** Brings each shard here with its number, in any order, holding few at once. */
  void gather(ObjIntConsumer<S> sink);

  /** Several sums from one visit to each shard. */
  default double[][] sums(List<Term<S>> terms) {
    return fold(
        (shard, index) -> terms.stream().map(term -> term.of(shard)).toArray(double[][]::new),
        (sums, more) -> {
          for (int k = 0; k < sums.length; k++) {
            Vectors.addScaled(sums[k], 1, more[k]);
          }
          return sums;
        });
  }

  default double[] sum(Term<S> term) {
    return sums(List.of(term))[0];
  }

  /** In the shards' order. */
  default <R extends Serializable> List<R> extract(Extract<S, R> extract) {
    return this.<ArrayList<R>>fold(
        (shard, index) -> new ArrayList<>(List.of(extract.of(shard, index))),
        (all, more) -> {
          all.addAll(more);
          return all;
        });
  }

  @Override
  default void close() {}

  /** Shards that are all in this JVM. */
  static <S> Shards<S> inMemory(List<S> shards) {
    return new Shards<>() {
      @Override
      public <R extends Serializable> R fold(Extract<S, R> extract, Chunks.Merge<R> merge) {
        PairwiseFold<R> fold = new PairwiseFold<>(shards.size(), merge);
        gather(
            (shard, index) ->
                fold.add(new PairwiseFold.Node<>(0, index, extract.of(shard, index))));
        return fold.result();
      }

      @Override
      public void gather(ObjIntConsumer<S> sink) {
        IntStream.range(0, shards.size()).forEach(index -> sink.accept(shards.get(index), index));
      }
    };
  }
}
