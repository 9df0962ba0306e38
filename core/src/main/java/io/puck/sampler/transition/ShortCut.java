package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/**
 * Short-cut trajectories (Neal §5.6). Each draws its step size from a wide range, and wastes little
 * on one that is too large here: a step that changes the energy too much, either way, is not taken.
 * The trajectory is then rejected, or else turns back.
 */
public final class ShortCut implements Trajectory {
  /** The step size is drawn from this many times below the tuned one to as many above. */
  private static final double SPREAD = 4;

  private static final double LARGEST_CHANGE = 4;

  private final Integrator integrator;
  private final boolean reverses;
  private final PhasePoint moving;
  private final PhasePoint trial;
  private boolean cut;

  public ShortCut(Integrator integrator, int dimension, boolean reverses) {
    this.integrator = integrator;
    this.reverses = reverses;
    this.moving = new PhasePoint(dimension);
    this.trial = new PhasePoint(dimension);
  }

  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    double drawn = stepSize * Math.pow(SPREAD, random.uniform(-1, 1));
    cut = false;
    int ahead = walk(point, drawn, steps, outcome);
    boolean divergent = cut && stopsSmallSteps(drawn, stepSize / SPREAD, outcome);
    if (cut && !reverses) {
      point.reverse();
    } else {
      if (cut) {
        turnBack(point, drawn, steps, ahead, outcome);
      }
      Trajectory.settle(point, moving, random, outcome);
    }
    outcome.divergent = divergent;
  }

  /**
   * Whether the smallest steps would be cut too, over the step that the moving point was refused.
   */
  private boolean stopsSmallSteps(double refused, double smallest, Transition.Outcome outcome) {
    trial.copyFrom(moving);
    for (int left = (int) Math.ceil(refused / smallest); left > 0; left--) {
      double before = trial.energy();
      integrator.step(trial, smallest);
      outcome.steps++;
      if (Math.abs(trial.energy() - before) > LARGEST_CHANGE) {
        return true;
      }
    }
    return false;
  }

  /**
   * A refused step counts as one and reverses the momentum. Between two such walls the trajectory
   * only retraces itself, so its end is found by counting, and reached by the shortest way from the
   * start.
   */
  private void turnBack(
      PhasePoint point, double stepSize, int steps, int ahead, Transition.Outcome outcome) {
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
  private int walk(PhasePoint start, double stepSize, int most, Transition.Outcome outcome) {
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
