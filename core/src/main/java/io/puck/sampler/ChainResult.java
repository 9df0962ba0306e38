package io.puck.sampler;

/**
 * A finished chain.
 *
 * @param columns the kept draws of {@link Chain#STATISTICS} and then of the model's outputs
 */
public record ChainResult(double[][] columns, Tally tally) {}
