package io.puck.sampler.warmup;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/**
 * Finds a step size of the right order, by doubling or halving until one step accepts about 0.8.
 */
final class StepSizeSearch {
  private static final double THRESHOLD = -Math.log(0.8);
  private static final int MOST_CHANGES = 100;

  private StepSizeSearch() {}

  static double from(
      double stepSize, Integrator integrator, PhasePoint start, RandomStream random) {
    PhasePoint trial = new PhasePoint(start.position.length);
    double[] momentum = new double[start.position.length];
    random.fillNormal(momentum);
    boolean growing = false;
    for (int change = 0; change < MOST_CHANGES; change++) {
      trial.copyFrom(start);
      Vectors.copy(momentum, trial.momentum);
      double before = trial.energy();
      integrator.step(trial, stepSize);
      boolean accepts = trial.energy() - before < THRESHOLD;
      if (change > 0 && accepts != growing) {
        return growing ? stepSize / 2 : stepSize;
      }
      growing = accepts;
      stepSize *= growing ? 2 : 0.5;
    }
    return stepSize;
  }
}
