package io.puck.diagnostics;

import java.io.Serializable;
import java.util.stream.IntStream;

/**
 * How well many chains agree on a variable, where each may be too short to have mixed alone. Both
 * figures are NaN for fewer than {@link #MANY} chains.
 *
 * @param nestedRhat R-hat with the chains pooled into {@link #SUPERCHAINS} (Margossian et al.,
 *     2024), which is small once all together are long enough. It is still split, to show a common
 *     drift
 * @param stray Student's t for the chain whose mean is furthest from the others', which pooling
 *     would hide; 0 if that is within half a standard deviation
 */
public record Agreement(double nestedRhat, double stray) implements Serializable {
  public static final Agreement UNKNOWN = new Agreement(Double.NaN, Double.NaN);

  static final int SUPERCHAINS = 4;
  static final int MANY = 2 * SUPERCHAINS;

  private static final double SLIGHT = 0.5;

  /** Takes the normal scores of the draws, and of their distances from the median. */
  static Agreement of(SplitChains bulk, SplitChains folded) {
    if (bulk.chains() < MANY || Double.isNaN(bulk.rhat())) {
      return UNKNOWN;
    }
    double tails = folded.nested(SUPERCHAINS).rhat();
    double centres = bulk.nested(SUPERCHAINS).rhat();
    return new Agreement(
        Double.isNaN(tails) ? centres : Math.max(centres, tails), stray(bulk.means()));
  }

  private static double stray(double[] halves) {
    double mean = SplitChains.mean(halves);
    int furthest = 0;
    for (int c = 2; c < halves.length; c += 2) {
      furthest =
          Math.abs(halves[c] + halves[c + 1] - 2 * mean)
                  > Math.abs(halves[furthest] + halves[furthest + 1] - 2 * mean)
              ? c
              : furthest;
    }
    int own = furthest / 2;
    double[] others =
        IntStream.range(0, halves.length)
            .filter(h -> h / 2 != own)
            .mapToDouble(h -> halves[h])
            .toArray();
    double offset =
        Math.abs((halves[furthest] + halves[furthest + 1]) / 2 - SplitChains.mean(others));
    return offset < SLIGHT
        ? 0
        : offset / Math.sqrt(SplitChains.variance(others) * (0.5 + 1.0 / others.length));
  }
}
