package io.puck.sampler.transition;

import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/**
 * A step of WALNUTS (Bou-Rabee, Carpenter, Kleppe and Liu, 2025). It is cut into 1, 2, 4, ... equal
 * parts, the fewest over which the energy stays within a tolerance. The move keeps the target only
 * if the way back would be cut the same, so that is checked.
 */
public final class AdaptiveStep {
  private static final double TOLERANCE = 2;
  private static final int MOST_HALVINGS = 10;

  /**
   * A jump in the energy after this many calm parts is a wall or a cliff of the density, which no
   * smaller step would smooth.
   */
  private static final int CALM_PARTS = 3;

  private static final double CALM = TOLERANCE / 100;

  /** No cut meets the tolerance. The step is then taken whole, as NUTS would take it. */
  private static final int UNCUT = -1;

  private enum Trial {
    SMOOTH,
    ROUGH,
    ABRUPT
  }

  private final Integrator integrator;
  private final PhasePoint start;
  private final PhasePoint whole;
  private final PhasePoint back;

  /** Whether the last step had to be cut, or could not be. */
  boolean wasRough;

  public AdaptiveStep(Integrator integrator, int dimension) {
    this.integrator = integrator;
    this.start = new PhasePoint(dimension);
    this.whole = new PhasePoint(dimension);
    this.back = new PhasePoint(dimension);
  }

  /** Moves a point on, and says whether the opposite step would undo that. */
  boolean take(PhasePoint point, double stepSize, Transition.Outcome outcome) {
    start.copyFrom(point);
    wasRough = follow(point, stepSize, 0, outcome) != Trial.SMOOTH;
    if (!wasRough) {
      return true;
    }
    whole.copyFrom(point);
    int halvings = fewestHalvings(start, point, stepSize, outcome);
    if (halvings == UNCUT) {
      point.copyFrom(whole);
      return point.energy() - start.energy() < Transition.DIVERGENCE
          && fewestHalvings(point, back, -stepSize, outcome) == UNCUT;
    }
    for (int fewer = 0; fewer < halvings; fewer++) {
      back.copyFrom(point);
      if (follow(back, -stepSize, fewer, outcome) != Trial.ROUGH) {
        return false;
      }
    }
    return true;
  }

  /** For a step that is rough when whole. Leaves {@code to} where the first smooth cut ends. */
  private int fewestHalvings(
      PhasePoint from, PhasePoint to, double stepSize, Transition.Outcome outcome) {
    for (int halvings = 1; halvings <= MOST_HALVINGS; halvings++) {
      to.copyFrom(from);
      Trial trial = follow(to, stepSize, halvings, outcome);
      if (trial != Trial.ROUGH) {
        return trial == Trial.SMOOTH ? halvings : UNCUT;
      }
    }
    return UNCUT;
  }

  /** The range of the energy is the same either way along a path, and so is being smooth. */
  private Trial follow(
      PhasePoint point, double stepSize, int halvings, Transition.Outcome outcome) {
    double lowest = point.energy();
    double highest = lowest;
    for (int part = 0; part < 1 << halvings; part++) {
      boolean calm = part >= CALM_PARTS && highest - lowest < CALM;
      integrator.step(point, Math.scalb(stepSize, -halvings));
      outcome.steps++;
      double energy = point.energy();
      lowest = Math.min(lowest, energy);
      highest = Math.max(highest, energy);
      if (highest - lowest > TOLERANCE) {
        return calm ? Trial.ABRUPT : Trial.ROUGH;
      }
    }
    return Trial.SMOOTH;
  }
}
