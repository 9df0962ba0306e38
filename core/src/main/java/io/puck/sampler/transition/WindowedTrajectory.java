package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;
import java.util.List;

/**
 * Acceptance using windows of states (Neal §5.4). The current state takes a random place in a
 * window at one end of the trajectory, which competes with a window at the other. Besides the
 * moving point it keeps three states: the current one, and one from each window.
 *
 * <p>The windows' centres are {@code steps} apart, so Neal's L is that plus the width less one.
 */
public final class WindowedTrajectory implements Trajectory {
  private final Integrator integrator;

  /** From the outer end of a window inwards. They sum to 1. */
  private final double[] weights;

  private final PhasePoint moving;
  private final Reservoir reject;
  private final Reservoir accept;
  private boolean rejectMoved;

  public WindowedTrajectory(Integrator integrator, int dimension, List<Double> weights) {
    double total = weights.stream().mapToDouble(Double::doubleValue).sum();
    this.integrator = integrator;
    this.weights = weights.stream().mapToDouble(weight -> weight / total).toArray();
    this.moving = new PhasePoint(dimension);
    this.reject = new Reservoir(dimension);
    this.accept = new Reservoir(dimension);
  }

  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    int last = steps + weights.length - 1;
    int start = 0;
    for (double left = random.uniform() - weights[0];
        left >= 0 && start < weights.length - 1;
        left -= weights[start]) {
      start++;
    }
    integrator.begin(random);
    reject.clear();
    accept.clear();
    offer(point, start, last, random);
    rejectMoved = false;
    // Whether some state has zero density does not depend on where in the trajectory it began.
    if (!sweep(point, start, 0, last, -stepSize, random, outcome)
        || !sweep(point, start, last, last, stepSize, random, outcome)) {
      outcome.divergent = true;
      point.reverse();
    } else if (outcome.decide(reject.logWeight - accept.logWeight, random)) {
      point.copyFrom(accept.kept);
    } else {
      outcome.moved = rejectMoved;
      point.copyFrom(reject.kept);
      point.reverse();
    }
  }

  private boolean sweep(
      PhasePoint point,
      int from,
      int to,
      int last,
      double stepSize,
      RandomStream random,
      Transition.Outcome outcome) {
    moving.copyFrom(point);
    for (int place = from; place != to; ) {
      place += stepSize > 0 ? 1 : -1;
      integrator.step(moving, stepSize);
      outcome.steps++;
      if (Math.min(place, last - place) < weights.length) {
        integrator.finish(moving);
        offer(moving, place, last, random);
      }
      if (!Double.isFinite(moving.energy())) {
        return false;
      }
    }
    return true;
  }

  private void offer(PhasePoint state, int place, int last, RandomStream random) {
    if (place < weights.length) {
      rejectMoved |= reject.offer(state, Math.log(weights[place]) - state.energy(), random);
    }
    if (last - place < weights.length) {
      accept.offer(state, Math.log(weights[last - place]) - state.energy(), random);
    }
  }
}
