package io.puck.sampler;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * How to sample, with nothing left to decide.
 *
 * @param draws iterations after warm-up, of which the first and then every {@code thin}th is kept
 * @param steps the steps of a static trajectory; null to derive them from the step size
 * @param stepSize null to tune it in warm-up
 */
public record Settings(
    int chains,
    int warmup,
    int draws,
    int thin,
    long seed,
    Algorithm algorithm,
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
