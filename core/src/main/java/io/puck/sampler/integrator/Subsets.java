package io.puck.sampler.integrator;

import io.puck.math.Cancellation;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.Arrays;

/**
 * The log density as a sum of M terms, each with a range of the shuffled rows and an equal share of
 * the prior.
 *
 * <p>Left alone, each term pulls towards its own mode, which on tall data is many standard
 * deviations from the true one. So each has its gradient at the true mode taken away, and an equal
 * share of the total put back. The sum is unchanged.
 */
public final class Subsets {
  private final Target target;
  private final WhitenedSpace space;
  private final double[][] corrections;
  private final double[] modelPosition;
  private final double[] modelGradient;

  public Subsets(Target target, WhitenedSpace space, double[][] corrections) {
    this.target = target;
    this.space = space;
    this.corrections = corrections;
    this.modelPosition = new double[target.dimension()];
    this.modelGradient = new double[target.dimension()];
  }

  /** What to add to each term's gradient. Takes one pass. */
  public static double[][] corrections(Target target, double[] mode, int count) {
    double[][] gradients = new double[count][mode.length];
    double[] mean = new double[mode.length];
    for (int m = 0; m < count; m++) {
      target.subsetGradient(mode, m, count, gradients[m]);
      Vectors.addScaled(mean, 1.0 / count, gradients[m]);
    }
    for (double[] gradient : gradients) {
      Arrays.setAll(gradient, i -> mean[i] - gradient[i]);
    }
    return gradients;
  }

  int count() {
    return corrections.length;
  }

  /** The gradient of one term, times M, which estimates that of the whole. */
  public Force force(int subset) {
    return (position, gradient) -> estimate(subset, position, gradient);
  }

  private void estimate(int subset, double[] position, double[] gradient) {
    Cancellation.check();
    space.toModel(position, modelPosition);
    target.subsetGradient(modelPosition, subset, count(), modelGradient);
    for (int i = 0; i < modelGradient.length; i++) {
      modelGradient[i] = count() * (modelGradient[i] + corrections[subset][i]);
    }
    space.metric.whiten(modelGradient, gradient);
    space.passes += 1.0 / count();
  }
}
