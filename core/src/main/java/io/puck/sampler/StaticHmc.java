package io.puck.sampler;

import io.puck.math.RandomStream;

/** A trajectory of set length and a Metropolis decision (Neal §3.2). */
final class StaticHmc implements Transition {
  /** Each trajectory's step size varies by this fraction, so that no length is exactly periodic. */
  private static final double JITTER = 0.2;

  private static final int MOST_DERIVED_STEPS = 1024;

  private final Integrator integrator;
  private final int steps;
  private final Point proposal;

  /**
   * With {@code steps} zero, a trajectory lasts about a quarter of the period of a whitened normal,
   * after which that has forgotten its start.
   */
  StaticHmc(Integrator integrator, int dimension, int steps) {
    this.integrator = integrator;
    this.steps = steps;
    this.proposal = new Point(dimension);
  }

  @Override
  public void apply(Point point, double stepSize, RandomStream random, Outcome outcome) {
    outcome.clear();
    random.fillNormal(point.momentum);
    double jittered = stepSize * random.uniform(1 - JITTER, 1 + JITTER);
    long length =
        steps > 0
            ? steps
            : Math.max(
                1,
                Math.min((long) (Math.PI / 2 / stepSize + random.uniform()), MOST_DERIVED_STEPS));
    proposal.copyFrom(point);
    integrator.begin(random);
    // Stopping at zero density is symmetric: the reverse trajectory would stop there too.
    while (outcome.steps < length && Double.isFinite(proposal.logDensity)) {
      integrator.step(proposal, jittered);
      outcome.steps++;
    }
    integrator.finish(proposal);
    if (outcome.decide(proposal.energy() - point.energy(), random)) {
      point.copyFrom(proposal);
    }
  }
}
