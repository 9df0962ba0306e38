package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/**
 * Tempering during a trajectory (Neal §5.7): each step of the first half multiplies the momentum by
 * a factor, and each of the second half divides it, so that the middle can cross between modes.
 */
public final class TemperedTrajectory implements Trajectory {
  private final Integrator integrator;
  private final double root;
  private final boolean picksAlong;
  private final PhasePoint moving;
  private final Reservoir reservoir;

  /**
   * With {@code picksAlong}, the next state may be any of the trajectory's, which suits modes of
   * unequal width.
   */
  public TemperedTrajectory(
      Integrator integrator, int dimension, double factor, boolean picksAlong) {
    this.integrator = integrator;
    this.root = Math.sqrt(factor);
    this.picksAlong = picksAlong;
    this.moving = new PhasePoint(dimension);
    this.reservoir = new Reservoir(dimension);
  }

  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    integrator.begin(random);
    if (picksAlong) {
      pickAlong(point, stepSize, steps, random, outcome);
      return;
    }
    moving.copyFrom(point);
    while (outcome.steps < steps && Double.isFinite(moving.logDensity)) {
      step(moving, outcome.steps++, steps, stepSize);
    }
    integrator.finish(moving);
    Trajectory.settle(point, moving, random, outcome);
  }

  /**
   * Takes the step from a place in the trajectory to the next, or with a negative size to the one
   * before.
   */
  public void step(PhasePoint point, int place, int steps, double stepSize) {
    // Seen from its other end, the schedule is the same.
    int along = stepSize > 0 ? place : steps - place;
    Vectors.scale(point.momentum, 2 * along < steps ? root : 1 / root);
    integrator.step(point, stepSize);
    Vectors.scale(point.momentum, 2 * (along + 1) <= steps ? root : 1 / root);
  }

  /**
   * The current state takes a uniformly random place. Any state may then be picked, by its density
   * times the Jacobian of the scalings up to it.
   */
  private void pickAlong(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    int start = random.below(steps + 1);
    reservoir.clear();
    double own = logWeight(point, start, steps);
    reservoir.offer(point, own, random);
    for (int direction = -1; direction <= 1; direction += 2) {
      moving.copyFrom(point);
      for (int place = start; place != (direction < 0 ? 0 : steps); place += direction) {
        step(moving, place, steps, direction * stepSize);
        integrator.finish(moving);
        outcome.steps++;
        if (!Double.isFinite(moving.energy())) {
          outcome.divergent = true;
          outcome.moved = false;
          return;
        }
        outcome.moved |=
            reservoir.offer(moving, logWeight(moving, place + direction, steps), random);
      }
    }
    outcome.acceptance = 1 - Math.exp(own - reservoir.logWeight);
    point.copyFrom(reservoir.kept);
  }

  private double logWeight(PhasePoint state, int place, int steps) {
    return 2 * Math.log(root) * Math.min(place, steps - place) * state.position.length
        - state.energy();
  }
}
