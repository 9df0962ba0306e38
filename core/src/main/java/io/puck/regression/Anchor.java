package io.puck.regression;

import java.io.Serializable;
import java.util.List;

/**
 * The point at which the group terms' evidence was taken.
 *
 * @param drifting the fixed values that the evidence follows
 * @param noise the index of sigma, which scales the evidence, or -1
 */
record Anchor(
    List<Effects.Layout> layouts,
    List<Effects.Evidence> evidence,
    double[] values,
    int[] drifting,
    int noise)
    implements Serializable {
  int effects() {
    return layouts.stream().mapToInt(Effects.Layout::size).sum();
  }
}
