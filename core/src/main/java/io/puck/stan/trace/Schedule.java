package io.puck.stan.trace;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** A trace that is ready to replay. It is broadcast with the data, and never changes. */
public final class Schedule implements Serializable {
  private static final long serialVersionUID = 1;

  final int dimension;

  /** The memory as it starts, with the constants in place. The coordinates come first. */
  final double[] values;

  /** The log density is this, plus what the loops give, plus some values with their weights. */
  final double constant;

  final int[] terms;
  final double[] weights;
  final Pass[] passes;

  Schedule(int dimension, double[] values, Terms terms, Pass[] passes) {
    this.dimension = dimension;
    this.values = values;
    this.constant = terms.constant;
    this.terms = Arrays.copyOf(terms.nodes, terms.size);
    this.weights = Arrays.copyOf(terms.factors, terms.size);
    this.passes = passes;
  }

  /** Of one gradient, but for its calls, in multiplications and additions of a plain loop. */
  public double work() {
    return values.length + Arrays.stream(passes).mapToDouble(Pass::work).sum();
  }

  /** Roughly. */
  public long bytes() {
    return (long) Double.BYTES * values.length + Arrays.stream(passes).mapToLong(Pass::bytes).sum();
  }

  /** The classes that one is made of. */
  public static List<Class<?>> classes() {
    return List.of(
        Schedule.class,
        Pass[].class,
        Sequence.class,
        Op.class,
        Op[].class,
        Loop.class,
        Column[].class,
        Factors.class,
        Factors[].class,
        Gather.class,
        Combination.class,
        Combination.Term.class,
        Combination.Term[].class,
        RangeCheck.class,
        External.class,
        Mapped.class);
  }
}
