package io.puck.model;

import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A Bayesian model written in Java.
 *
 * <p>The class needs a public constructor without arguments. Puck makes an instance for each chain,
 * or for each thread of a {@link RowModel}'s chain. It calls {@link #setUp} once, and uses the
 * instance from one thread at a time, so it may keep scratch space in fields. The model sees
 * parameters on their own scale; Puck applies the constraint transforms and their Jacobians.
 */
public interface Model {
  /** The columns to read. Called before {@link #setUp}. Rows that lack one are dropped. */
  List<String> columns();

  /** Takes the data. It may throw {@link BadInputException} to refuse them. */
  void setUp(Data data);

  /** The parameters. Their elements are laid end to end, in this order, in every array below. */
  List<Parameter> parameters();

  /**
   * Returns the log posterior density, up to a constant, and adds its gradient to {@code gradient},
   * which arrives as zeros. Negative infinity or NaN rejects the point; an exception ends the run.
   */
  double logDensity(double[] values, double[] gradient);

  /**
   * Changes the {@link Parameter#updated} elements of {@code values}, and no others, by a Gibbs or
   * Metropolis step that leaves their conditional distribution as it is. It is called before each
   * trajectory, and must take all its randomness from {@code random}.
   */
  default void update(double[] values, RandomGenerator random) {}

  /** The names of further quantities to save with each draw. */
  default List<String> derivedNames() {
    return List.of();
  }

  /** Computes the quantities of {@link #derivedNames} for one draw. */
  default void derive(double[] values, double[] derived) {}
}
