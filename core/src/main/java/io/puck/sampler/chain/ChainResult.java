package io.puck.sampler.chain;

/**
 * A finished chain.
 *
 * @param columns the kept draws of {@link Chain#STATISTICS} and then of the model's outputs
 */
public record ChainResult(double[][] columns, ChainStatistics tally) {}
