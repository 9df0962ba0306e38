package io.puck.stan.trace;

import java.util.Arrays;

/** Runs a schedule for one chain. */
public final class Replay {
  private final Schedule schedule;
  private final double[] values;
  private final double[] adjoints;
  private final Pass.Run[] runs;

  public Replay(Schedule schedule, Externals externals) {
    this.schedule = schedule;
    this.values = schedule.values.clone();
    this.adjoints = new double[values.length];
    this.runs =
        Arrays.stream(schedule.passes)
            .map(pass -> pass.start(values, adjoints, externals))
            .toArray(Pass.Run[]::new);
  }

  /** Leaves out what the calls add. If it is not finite, the gradient is not written. */
  public double logDensity(double[] position, double[] gradient) {
    System.arraycopy(position, 0, values, 0, schedule.dimension);
    Arrays.fill(adjoints, 0);
    double sum = schedule.constant;
    for (Pass.Run run : runs) {
      sum += run.forward();
      if (!Double.isFinite(sum)) {
        return sum;
      }
    }
    int[] terms = schedule.terms;
    double[] weights = schedule.weights;
    for (int i = 0; i < terms.length; i++) {
      sum += weights[i] * values[terms[i]];
      adjoints[terms[i]] += weights[i];
    }
    for (int k = runs.length - 1; k >= 0; k--) {
      runs[k].reverse();
    }
    System.arraycopy(adjoints, 0, gradient, 0, schedule.dimension);
    return sum;
  }
}
