package io.puck.model.density;

import java.util.Optional;

/**
 * What a sampler may exploit in a density, beyond its value and gradient. Each part is optional.
 *
 * @param <T> the kind of density, which its stand-ins are too
 */
public interface Structure<T> {
  /** Whether the density on unconstrained space is known to be log-concave, and so unimodal. */
  default boolean isLogConcave() {
    return false;
  }

  /** Whether {@link #logDensities} is on offer, for much less than as many gradients. */
  default boolean hasBatches() {
    return false;
  }

  /** Writes the log density at each of several points, from one pass over the data. */
  default void logDensities(double[][] points, double[] results) {
    throw new UnsupportedOperationException("This density has no batches");
  }

  /** The number of rows that the log density is a sum over; 0 if it is no such sum. */
  default int rows() {
    return 0;
  }

  /**
   * A density that needs no data and has the same value, gradient and Hessian at the point. Its
   * cost is that of making it.
   */
  default Optional<Substitute<T>> expand(double[] point) {
    return Optional.empty();
  }

  /** A rough estimate of the density from a sample of tall data. Its cost is that of each use. */
  default Optional<Substitute<T>> subsample() {
    return Optional.empty();
  }

  /** Whether each evaluation is a job on other machines, so that batches should be long. */
  default boolean isRemote() {
    return false;
  }

  /**
   * The density as expansions about a ball's centre, whose remainders are bounded within it. This
   * takes a pass.
   *
   * @param exactAbove rows whose c_i is above this are not expanded
   * @return empty if there are no bounds, or too many such rows
   */
  default Optional<Subsampling> subsampling(Ball ball, double exactAbove) {
    return Optional.empty();
  }

  /** What is left out, if this is the approximation of a {@link Subsampling}. */
  default Optional<Remainders> remainders() {
    return Optional.empty();
  }
}
