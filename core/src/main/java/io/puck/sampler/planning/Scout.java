package io.puck.sampler.planning;

import io.puck.math.Cholesky;
import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.Nuts;
import io.puck.sampler.transition.Transition;
import io.puck.sampler.warmup.AdaptationWindow;
import io.puck.sampler.warmup.FisherMetric;
import io.puck.sampler.warmup.Warmup;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.Predicate;

/** A short chain that finds where the mass lies near its start, and roughly how much there is. */
final class Scout {
  /**
   * With the metric of a known mode, a chain that is bound for it gets there in fewer than these.
   */
  private static final int HOMING = 25;

  private static final int LEAVING = 3;
  private static final int SETTLING = 70;
  private static final int MEASURING = 50;
  private static final int DEPTH = 4;

  private final Target target;
  private final Predicate<double[]> isHome;
  private final RandomStream random;
  private final WhitenedSpace space;
  private final PhasePoint point;
  private final Integrator integrator;
  private final Transition transition;
  private final Transition.Outcome outcome = new Transition.Outcome();

  /**
   * @param isHome says whether a point is in the bulk of a mode that is known already
   */
  Scout(Target target, double[] start, Predicate<double[]> isHome, RandomStream random) {
    this.target = target;
    this.isHome = isHome;
    this.random = random;
    this.space = new WhitenedSpace(start, Metric.unit(start.length));
    this.point = new PhasePoint(start.length);
    this.integrator = new Leapfrog(target, space);
    this.transition = new Nuts(integrator, start.length, DEPTH);
    space.evaluate(target, point);
  }

  double passes() {
    return space.passes;
  }

  /** Whether it gets home by the metric of a mode. */
  boolean homes(Mode mode) {
    return !walk(Settings.MetricKind.UNIT, mode.metric(), HOMING, iteration -> {});
  }

  /**
   * The normal distribution that matches where it settles. Empty if it gets home, or if it is
   * stuck, as in the tip of a funnel, and so can measure nothing.
   */
  Optional<Mode> settle() {
    int dimension = point.position.length;
    // On a summit the gradient is 0, and no guide to the scales.
    if (!walk(Settings.MetricKind.UNIT, space.metric, LEAVING, iteration -> {})) {
      return Optional.empty();
    }
    AdaptationWindow window = new AdaptationWindow(dimension, MEASURING);
    double[] mean = new double[dimension];
    double[] level = new double[1];
    double[] last = new double[dimension];
    int[] moves = new int[dimension];
    boolean away =
        walk(
            Settings.MetricKind.DIAGONAL,
            space.metric,
            SETTLING + MEASURING,
            iteration -> {
              if (iteration > SETTLING) {
                window.add(point);
                Vectors.addScaled(mean, 1.0 / MEASURING, point.modelPosition);
                level[0] += point.logDensity / MEASURING;
                Arrays.setAll(moves, i -> moves[i] + (point.modelPosition[i] == last[i] ? 0 : 1));
              }
              Vectors.copy(point.modelPosition, last);
            });
    if (!away || Arrays.stream(moves).anyMatch(count -> count < MEASURING / 4)) {
      return Optional.empty();
    }
    // The mean of a curved region may lie outside it.
    double[] centre =
        target.logDensity(mean, new double[dimension]) >= level[0] ? mean : point.modelPosition;
    double[] scales = ((Metric.Diagonal) space.metric).scales().clone();
    window.updateScales(scales);
    return FisherMetric.estimate(window, scales, FisherMetric.LOW_RANK_CUTOFF)
        .toFull()
        .covariance()
        .map(Cholesky::inverseFactor)
        .flatMap(
            root ->
                Mode.of(
                    centre,
                    level[0] + dimension / 2.0,
                    Dense.multiply(root, Dense.transpose(root))));
  }

  /** Tunes as it goes. False if it gets home, where it stops. */
  private boolean walk(
      Settings.MetricKind kind, Metric fixed, int iterations, IntConsumer observer) {
    Settings settings =
        Options.DEFAULT
            .with(SamplerOptions.METRIC, kind)
            .with(SamplerOptions.WARMUP, iterations)
            .resolve(point.position.length, 0);
    // A frugal search measures the cost of each point against that of the first.
    space.evaluate(target, point);
    Warmup warmup = new Warmup(settings, Warmup.Start.DISPERSED, space, point, random);
    double stepSize = warmup.begin(1, integrator, fixed);
    for (int iteration = 1; iteration <= iterations; iteration++) {
      transition.apply(point, stepSize, random, outcome);
      if (isHome.test(point.modelPosition)) {
        return false;
      }
      stepSize = warmup.observe(iteration, stepSize, outcome, integrator, target);
      observer.accept(iteration);
    }
    return true;
  }
}
