package io.puck.sampler;

import java.io.Serializable;

/**
 * How far a chain has come. The counts include iterations that were thinned away.
 *
 * @param iterations warm-up included
 * @param hasEbfmi whether only a full refreshment of the momentum changes the energy between draws
 */
public record Tally(
    int iterations,
    double stepSize,
    int divergences,
    int depthHits,
    double warmupPasses,
    double samplingPasses,
    boolean hasEbfmi)
    implements Serializable {}
