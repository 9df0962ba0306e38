package io.puck.sampler;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How to sample, with nothing left to decide.
 *
 * @param draws iterations after warm-up, of which the first and then every {@code thin}th is kept
 * @param steps the steps of a static trajectory; null to derive them from the step size, and 0 for
 *     a Gaussian split with no kicks
 * @param subsets 0 where none are used
 * @param stepSize null to tune it in warm-up
 */
public record Settings(
    int chains,
    int warmup,
    int draws,
    int thin,
    long seed,
    Algorithm algorithm,
    IntegratorKind integrator,
    int subsets,
    MetricKind metric,
    @Nullable Integer steps,
    @Nullable Double stepSize,
    double targetAccept,
    int maxDepth)
    implements Serializable {

  /** The transition. */
  public enum Algorithm {
    AUTO,
    NUTS,
    HMC
  }

  /** The integrator. */
  public enum IntegratorKind {
    AUTO,
    LEAPFROG,
    GAUSSIAN_SPLIT,
    SUBSET_SPLIT,
    NESTED,
    SURROGATE;

    /** Whether it is built around the mode, and takes the Hessian there for its metric. */
    public boolean isSplit() {
      return this != AUTO && this != LEAPFROG;
    }

    public boolean usesSubsets() {
      return isSplit() && this != GAUSSIAN_SPLIT;
    }
  }

  /** The form of the metric. */
  public enum MetricKind {
    AUTO,
    UNIT,
    DIAGONAL,
    DENSE,
    LOW_RANK
  }

  /** The draws that each chain keeps. */
  public int kept() {
    return (draws - 1) / thin + 1;
  }
}
