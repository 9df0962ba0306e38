package io.puck.sampler.planning;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.NormalityCheck;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.Transition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Short runs around the mode that tune a splitting integrator's angle and number of steps. */
final class Pilot {
  static final double QUARTER_TURN = Math.PI / 2;

  /** With more steps than these, NUTS is as cheap. */
  static final int[] AUTOMATIC_STEPS = {1, 2, 3, 4};

  /** The kicks are dropped if this many proposals pass without them, and no tail exceeds this. */
  private static final double KICKLESS_ACCEPTANCE = 0.9;

  private static final double KICKLESS_TAIL_EXCESS = 1;

  private static final int ITERATIONS = 60;
  private static final int TAIL_TRIES = 4;
  private static final double LEAST_TAIL_ACCEPTANCE = 0.4;

  private final Target target;
  private final WhitenedSpace space;
  private final Integrator integrator;
  private final RandomStream random;
  private final PhasePoint point;
  private final Transition.Outcome outcome = new Transition.Outcome();

  /**
   * How a trajectory of this total angle and number of steps fared.
   *
   * @param correlation between the starts and the ends of accepted trajectories
   * @param good whether it met the target with no divergence, and returned from the tails
   */
  record Trial(int steps, double angle, double acceptance, double correlation, boolean good) {}

  Pilot(Target target, WhitenedSpace space, Integrator integrator, RandomStream random) {
    this.target = target;
    this.space = space;
    this.integrator = integrator;
    this.random = random;
    this.point = new PhasePoint(target.dimension());
  }

  /** A Gaussian split with no kicks, if the target's shape allows one. It needs no run. */
  static Optional<Trial> kickless(Target target, NormalityCheck shape, double targetAccept) {
    return target.hasBatches()
            && shape.acceptance() >= Math.max(KICKLESS_ACCEPTANCE, targetAccept)
            && shape.tailExcess() <= KICKLESS_TAIL_EXCESS
        ? Optional.of(new Trial(0, QUARTER_TURN, shape.acceptance(), 0, true))
        : Optional.empty();
  }

  /** The first of the step counts that is good, or else the one that accepted most. */
  Trial tune(int[] stepCounts, double targetAccept, List<double[]> tails) {
    double angle = QUARTER_TURN;
    List<Trial> trials = new ArrayList<>();
    for (int steps : stepCounts) {
      Trial trial = run(steps, angle, targetAccept, tails);
      // A posterior wider than its approximation takes longer to forget where a trajectory began.
      if (Math.abs(trial.correlation())
          > Math.max(0.1, 2 / Math.sqrt((double) ITERATIONS * target.dimension()))) {
        angle =
            Math.max(0.6 * QUARTER_TURN, Math.min(1.4 * QUARTER_TURN, angle + trial.correlation()));
        trial = run(steps, angle, targetAccept, tails);
      }
      if (trial.good()) {
        return trial;
      }
      trials.add(trial);
    }
    return Collections.max(trials, Comparator.comparingDouble(Trial::acceptance));
  }

  private Trial run(int steps, double angle, double targetAccept, List<double[]> tails) {
    Transition transition = new StaticHmc(integrator, target.dimension(), steps);
    double[] before = new double[target.dimension()];
    random.fillNormal(before);
    if (!moveTo(before)) {
      moveTo(new double[before.length]);
    }
    double acceptance = 0;
    double products = 0;
    double squares = Double.MIN_NORMAL;
    boolean divergent = false;
    for (int i = 0; i < ITERATIONS; i++) {
      Vectors.copy(point.position, before);
      transition.apply(point, angle / steps, random, outcome);
      acceptance += outcome.acceptance / ITERATIONS;
      divergent |= outcome.divergent;
      products += outcome.moved ? Vectors.dot(before, point.position) : 0;
      squares += outcome.moved ? Vectors.dot(before, before) : 0;
    }
    boolean good =
        !divergent
            && acceptance >= targetAccept
            && tails.stream().allMatch(tail -> returnsFrom(tail, transition, angle / steps));
    return new Trial(steps, angle, acceptance, products / squares, good);
  }

  private boolean returnsFrom(double[] tail, Transition transition, double stepSize) {
    if (!moveTo(tail)) {
      return false;
    }
    PhasePoint start = new PhasePoint(tail.length);
    start.copyFrom(point);
    double acceptance = 0;
    for (int i = 0; i < TAIL_TRIES; i++) {
      point.copyFrom(start);
      transition.apply(point, stepSize, random, outcome);
      acceptance += outcome.acceptance / TAIL_TRIES;
    }
    return acceptance >= LEAST_TAIL_ACCEPTANCE;
  }

  private boolean moveTo(double[] position) {
    Vectors.copy(position, point.position);
    space.evaluate(target, point);
    return Double.isFinite(point.logDensity);
  }
}
