package io.puck.diagnostics;

/**
 * How one chain's sampler fared after warm-up.
 *
 * @param depthHits the transitions that were cut short by the limit on tree depth
 * @param ebfmi the energy fraction of missing information (Betancourt, 2016); NaN if unknown
 * @param adaptiveSteps whether steps shrank within a trajectory where they had to, as in WALNUTS
 */
public record ChainHealth(
    long transitions, long divergences, long depthHits, double ebfmi, boolean adaptiveSteps) {
  public ChainHealth(long transitions, long divergences, long depthHits, double ebfmi) {
    this(transitions, divergences, depthHits, ebfmi, false);
  }

  public static double ebfmi(double[] energy) {
    double jumps = 0;
    for (int i = 1; i < energy.length; i++) {
      jumps += (energy[i] - energy[i - 1]) * (energy[i] - energy[i - 1]);
    }
    return jumps / energy.length / SplitChains.variance(energy);
  }
}
