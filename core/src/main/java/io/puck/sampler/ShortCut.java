package io.puck.sampler;

import io.puck.math.RandomStream;

/**
 * Short-cut trajectories (Neal §5.6). Each draws its step size from a wide range, and wastes little
 * on one that is too large here: a step that changes the energy too much, either way, is not taken.
 * The trajectory is then rejected, or else turns back.
 */
final class ShortCut implements Trajectory {
  /** The step size is drawn from this many times below the tuned one to as many above. */
  private static final double SPREAD = 4;

  /** A cut with a step this many times below it means that none is small enough. */
  private static final double SMALLEST = 3.5;

  private static final double LARGEST_CHANGE = 4;

  private final Integrator integrator;
  private final boolean reverses;
  private final Point moving;
  private final Point trial;
  private boolean cut;

  ShortCut(Integrator integrator, int dimension, boolean reverses) {
    this.integrator = integrator;
    this.reverses = reverses;
    this.moving = new Point(dimension);
    this.trial = new Point(dimension);
  }

  @Override
  public void follow(
      Point point, double stepSize, int steps, RandomStream random, Transition.Outcome outcome) {
    double drawn = stepSize * Math.pow(SPREAD, random.uniform(-1, 1));
    cut = false;
    int ahead = walk(point, drawn, steps, outcome);
    if (cut && !reverses) {
      point.reverse();
    } else {
      if (cut) {
        turnBack(point, drawn, steps, ahead, outcome);
      }
      Trajectory.settle(point, moving, random, outcome);
    }
    outcome.divergent = cut && drawn < stepSize / SMALLEST;
  }

  /**
   * A refused step counts as one and reverses the momentum. Between two such walls the trajectory
   * only retraces itself, so its end is found by counting, and reached by the shortest way from the
   * start.
   */
  private void turnBack(
      Point point, double stepSize, int steps, int ahead, Transition.Outcome outcome) {
    int end = 2 * ahead + 1 - steps;
    boolean forwards = false;
    int behind = walk(point, -stepSize, Math.max(0, -end), outcome);
    if (behind < -end) {
      int states = ahead + behind + 1;
      int phase = (behind + steps) % (2 * states);
      forwards = phase < states;
      end = (forwards ? phase : 2 * states - 1 - phase) - behind;
    }
    if (end != -behind) {
      walk(point, Math.copySign(stepSize, end), Math.abs(end), outcome);
    }
    if (!forwards) {
      moving.reverse();
    }
  }

  /**
   * Takes the moving point from the start as far as it may go, and returns how many steps that is.
   */
  private int walk(Point start, double stepSize, int most, Transition.Outcome outcome) {
    moving.copyFrom(start);
    trial.copyFrom(start);
    for (int taken = 0; taken < most; taken++) {
      integrator.step(trial, stepSize);
      outcome.steps++;
      if (Math.abs(trial.energy() - moving.energy()) > LARGEST_CHANGE) {
        cut = true;
        return taken;
      }
      moving.copyFrom(trial);
    }
    return most;
  }
}
