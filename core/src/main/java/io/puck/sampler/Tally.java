package io.puck.sampler;

import java.io.Serializable;

/**
 * How far a chain has come. The counts include iterations that were thinned away.
 *
 * @param iterations warm-up included
 * @param conservesEnergy false if updates between trajectories change the density that the energy
 *     is of
 */
public record Tally(
    int iterations,
    double stepSize,
    int divergences,
    int depthHits,
    double warmupPasses,
    double samplingPasses,
    boolean conservesEnergy)
    implements Serializable {}
