package io.puck.spark.chains;

import io.puck.sampler.chain.ChainStatistics;
import io.puck.spark.store.Segment;
import java.io.Serializable;
import java.util.List;

/**
 * A chain at the end of a round.
 *
 * @param columns its draws from {@code firstRow} on, unless the round leaves them in the {@code
 *     segments}
 * @param resumedAt the iteration of a checkpoint that an earlier attempt had left; else 0
 * @param checkpointSeconds spent on writing checkpoints in this round
 * @param checkpointed false if there is no folder, or the chain's machine could not see it
 */
public record ChainOutput(
    byte[] state,
    ChainStatistics tally,
    int firstRow,
    double[][] columns,
    List<Segment> segments,
    int resumedAt,
    double checkpointSeconds,
    boolean checkpointed,
    boolean vectorKernel)
    implements Serializable {}
