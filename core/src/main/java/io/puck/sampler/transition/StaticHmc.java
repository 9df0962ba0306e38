package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;

/** Refreshes the momentum, and then follows a trajectory of set length (Neal §3.2). */
public final class StaticHmc implements Transition {
  /** Each trajectory's step size varies by this fraction, so that no length is exactly periodic. */
  private static final double JITTER = 0.2;

  private static final int MOST_DERIVED_STEPS = 1024;

  private final Trajectory trajectory;
  private final int steps;
  private final double persistence;

  /** The plain method. */
  public StaticHmc(Integrator integrator, int dimension, int steps) {
    this(new EndPoint(integrator, new PhasePoint(dimension)), steps, 0);
  }

  /**
   * With {@code steps} zero, a trajectory lasts about a quarter of the period of a whitened normal,
   * after which that has forgotten its start.
   *
   * @param persistence how much of the momentum is kept (Neal eq. 5.19)
   */
  public StaticHmc(Trajectory trajectory, int steps, double persistence) {
    this.trajectory = trajectory;
    this.steps = steps;
    this.persistence = persistence;
  }

  @Override
  public void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome) {
    outcome.clear();
    double fresh = Math.sqrt(1 - persistence * persistence);
    for (int i = 0; i < point.momentum.length; i++) {
      point.momentum[i] = persistence * point.momentum[i] + fresh * random.normal();
    }
    double jittered = stepSize * random.uniform(1 - JITTER, 1 + JITTER);
    int length =
        steps > 0
            ? steps
            : Math.max(
                1, (int) Math.min(Math.PI / 2 / stepSize + random.uniform(), MOST_DERIVED_STEPS));
    trajectory.follow(point, jittered, length, random, outcome);
  }
}
