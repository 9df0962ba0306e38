package io.puck.sampler;

import java.io.Serializable;

/**
 * A finished chain. The counts include iterations that were thinned away.
 *
 * @param columns the kept draws of {@link Chain#STATISTICS} and then of the model's outputs
 */
public record ChainResult(
    double[][] columns,
    double stepSize,
    int divergences,
    int depthHits,
    double warmupPasses,
    double samplingPasses,
    double ebfmi)
    implements Serializable {}
