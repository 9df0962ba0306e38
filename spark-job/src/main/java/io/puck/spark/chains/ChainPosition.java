package io.puck.spark.chains;

import java.io.Serializable;

/**
 * What the driver has of a chain, which is counted from 0.
 *
 * @param state empty before its first round
 * @param rows the draws that need not be sent again
 */
public record ChainPosition(int chain, byte[] state, int rows) implements Serializable {}
