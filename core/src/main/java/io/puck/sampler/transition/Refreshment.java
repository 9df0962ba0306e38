package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;

/** How the momentum is renewed between trajectories. Each way keeps it standard normal. */
public enum Refreshment {
  INDEPENDENT {
    @Override
    void apply(double[] momentum, RandomStream random) {
      random.fillNormal(momentum);
    }
  },

  /**
   * Draws the direction afresh, and mostly takes the kinetic energy to the other side of its
   * distribution (after Neal, 1998). The total energy then moves twice as far in variance, and its
   * random walk is what limits a chain in a funnel. The cube root of a chi-squared variable is
   * nearly normal, so that is reflected, and a Metropolis decision makes it exact.
   */
  OVERRELAXED {
    @Override
    void apply(double[] momentum, RandomStream random) {
      int dimension = momentum.length;
      double before = Vectors.dot(momentum, momentum);
      random.fillNormal(momentum);
      if (random.uniform() < INDEPENDENT_SHARE || before == 0) {
        return;
      }
      double root = Math.cbrt(before);
      double reflected = 2 * Math.cbrt(dimension - 2.0 / 3) - root;
      double after = reflected * reflected * reflected;
      double logRatio = (1.5 * dimension - 1) * Math.log(reflected / root) - (after - before) / 2;
      double chosen = Math.log(random.uniform()) < logRatio ? after : before;
      Vectors.scale(momentum, Math.sqrt(chosen / Vectors.dot(momentum, momentum)));
    }
  };

  private static final double INDEPENDENT_SHARE = 0.05;

  abstract void apply(double[] momentum, RandomStream random);
}
