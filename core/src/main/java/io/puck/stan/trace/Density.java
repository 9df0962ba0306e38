package io.puck.stan.trace;

import java.util.BitSet;

/**
 * A log density, as a constant plus a weighted sum of some nodes of a graph.
 *
 * @param terms the nodes that are in the sum, even if only with a weight of 0
 * @param sloped the nodes that its gradient passes through
 */
record Density(Nodes nodes, double constant, double[] weights, BitSet terms, BitSet sloped) {}
