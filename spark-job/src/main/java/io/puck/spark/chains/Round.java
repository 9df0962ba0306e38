package io.puck.spark.chains;

import io.puck.sampler.chain.Plan;
import io.puck.spark.store.Checkpoints;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What every chain is to do next: go on to the plan's number of draws.
 *
 * @param spills whether the draws stay in the checkpoints, as they are too large for the driver
 * @param deadline when to stop short, in milliseconds since the epoch
 * @param allowance the most milliseconds for one chain, so that those that wait for a core get
 *     their turn
 */
public record Round(
    Plan plan,
    String digest,
    @Nullable Checkpoints checkpoints,
    Checkpointing checkpointing,
    boolean spills,
    long deadline,
    long allowance)
    implements Serializable {
  /**
   * How checkpoints are used. Thousands of short fits would spend longer on them than on sampling.
   */
  public enum Checkpointing {
    /** Every chain looks for one, and ends with one. */
    ALWAYS,
    /** Only a chain that runs for long writes any. */
    IF_LONG,
    /** The same, and none can be there from before. */
    IF_LONG_AND_NEW
  }

  /** With the time that is left shared among this many waves of chains. */
  Round inWaves(int waves) {
    return new Round(
        plan,
        digest,
        checkpoints,
        checkpointing,
        spills,
        deadline,
        (deadline - System.currentTimeMillis()) / waves);
  }
}
