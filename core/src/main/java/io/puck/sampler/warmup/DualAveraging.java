package io.puck.sampler.warmup;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;

/**
 * Tunes a step size to a mean acceptance (Hoffman and Gelman, 2014, §3.2), with Stan's constants.
 */
final class DualAveraging {

  private static final double GAMMA = 0.05;
  private static final double KAPPA = 0.75;
  private static final double T0 = 10;

  /** Keeps the step size above zero and finite whatever the target does. */
  private static final double LOG_LIMIT = 200;

  private final double target;
  private double mu;
  private int updates;
  private double meanShortfall;
  private double averageLogStep;

  private final double logLimit;

  DualAveraging(double target, double largest) {
    this.logLimit = Math.min(LOG_LIMIT, Math.log(largest));
    this.target = target;
  }

  void restart(double stepSize) {
    mu = Math.log(10 * stepSize);
    updates = 0;
    meanShortfall = 0;
    averageLogStep = Math.log(stepSize);
  }

  /** Carries on as if every step so far had been so many times as long. */
  void rescale(double factor) {
    mu += Math.log(factor);
    averageLogStep += Math.log(factor);
  }

  /** Returns the step size to try next. */
  double update(double acceptance) {
    updates++;
    meanShortfall += (target - acceptance - meanShortfall) / (updates + T0);
    double logStep =
        Math.max(-LOG_LIMIT, Math.min(logLimit, mu - meanShortfall * Math.sqrt(updates) / GAMMA));
    averageLogStep += (logStep - averageLogStep) * Math.exp(-KAPPA * Math.log(updates));
    return Math.exp(logStep);
  }

  /** The step size to keep. With no update since the restart, it is the one given then. */
  double settled() {
    return Math.exp(averageLogStep);
  }

  void write(ByteWriter out) {
    out.real(mu).integer(updates).real(meanShortfall).real(averageLogStep);
  }

  void restore(ByteReader in) {
    mu = in.real();
    updates = in.integer();
    meanShortfall = in.real();
    averageLogStep = in.real();
  }
}
