package io.puck.regression.design;

import java.io.Serializable;

/**
 * Consecutive coefficients that have parameters in common.
 *
 * @param name as brms has it, before the tag of the predictor
 * @param monotonic whether they are the size of a monotonic effect and then the share of each step;
 *     if not, they are a smooth's
 */
public record SpecialTerm(String name, int from, int size, boolean monotonic)
    implements Serializable {
  public SpecialTerm after(int others) {
    return new SpecialTerm(name, from + others, size, monotonic);
  }

  /** The effect of a monotonic term's level, given the shares of the steps up to it. */
  public double effect(double coefficient, double share) {
    return coefficient * (size - 1) * share;
  }
}
