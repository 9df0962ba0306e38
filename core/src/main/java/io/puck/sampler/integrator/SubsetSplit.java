package io.puck.sampler.integrator;

import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import java.util.stream.IntStream;

/**
 * Neal's equation 5.9: a step is a leapfrog step on each subset in turn. Each trajectory takes the
 * subsets in a new random order, so it is as likely as its reverse.
 */
public final class SubsetSplit implements Integrator {
  private final Target target;
  private final WhitenedSpace space;
  private final Force[] forces;
  private final int[] order;
  private final double[] gradient;

  public SubsetSplit(Target target, WhitenedSpace space, Subsets subsets) {
    this.target = target;
    this.space = space;
    this.forces =
        IntStream.range(0, subsets.count()).mapToObj(subsets::force).toArray(Force[]::new);
    this.order = IntStream.range(0, forces.length).toArray();
    this.gradient = new double[target.dimension()];
  }

  @Override
  public void begin(RandomStream random) {
    random.fillPermutation(order);
  }

  @Override
  public void step(PhasePoint point, double stepSize) {
    for (int k = 0; k < order.length; k++) {
      Force force = forces[order[stepSize > 0 ? k : order.length - 1 - k]];
      force.at(point.position, gradient);
      force.leapfrog(point, gradient, stepSize / order.length, 1);
    }
  }

  @Override
  public void finish(PhasePoint point) {
    space.evaluate(target, point);
  }
}
