package io.puck.sampler.warmup;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.RandomStream;
import io.puck.model.density.Target;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.Transition;
import org.jspecify.annotations.Nullable;

/** The tuning of step size and metric, as a state that moves on with each iteration. */
public final class Warmup {

  private static final double EARLY_SHARE = 0.3;
  private static final double METRIC_SHARE = 0.85;

  /** By this iteration the first guess at the metric is gone, and the step size that suited it. */
  private static final int FIRST_RESTART = 5;

  /** A rotation is exact at any angle, but NUTS must see it turn. */
  private static final double LARGEST_ANGLE = 1.1;

  /** A chain is stalled while it stays put, or takes steps as small as these in whitened units. */
  private static final double CRAWL = 0.01;

  private static final int MOST_STALLED = 10;
  private static final double BETTER = 3;

  private final double largestStep;
  private final boolean keepsHessian;
  private final boolean warm;
  private final int length;
  private final double iterations;
  private final int earlyEnd;
  private final int metricEnd;
  private final @Nullable MetricAdaptation metric;
  private final @Nullable DualAveraging stepSize;

  private final WhitenedSpace space;
  private final PhasePoint point;
  private final RandomStream random;
  private int stalled;

  /** What a chain starts with. */
  public enum Start {
    /** A random point, and no metric. */
    DISPERSED,
    /** A point near a mode, and the metric of the Hessian there. */
    MODE,
    /** The end of an earlier run's chain, whose metric it keeps. */
    WARM,
    /** The end of an attempt that failed, whose metric it has until it learns a better. */
    RETRY
  }

  /** Tunes the chain whose space, point and random stream these are. */
  public Warmup(
      Settings settings, Start start, WhitenedSpace space, PhasePoint point, RandomStream random) {
    this.space = space;
    this.point = point;
    this.random = random;
    this.warm = start == Start.WARM;
    this.length = settings.warmup();
    this.iterations = length + Math.min(settings.draws(), 1000.0);
    this.earlyEnd = (int) (EARLY_SHARE * length);
    this.metricEnd = (int) (METRIC_SHARE * length);
    this.keepsHessian =
        settings.integrator().isSplit()
            || (start != Start.DISPERSED
                && (settings.metric() == Settings.MetricKind.AUTO
                    || settings.metric() == Settings.MetricKind.DENSE
                    || settings.metric() == Settings.MetricKind.LOW_RANK));
    boolean tunesMetric =
        settings.metric() != Settings.MetricKind.UNIT
            && length > 0
            && !warm
            && !settings.integrator().isSplit();
    this.metric =
        tunesMetric
            ? new MetricAdaptation(
                settings.metric(), earlyEnd, metricEnd, point.modelGradient, keepsHessian)
            : null;
    this.largestStep = settings.integrator().isSplit() ? LARGEST_ANGLE : Double.POSITIVE_INFINITY;
    this.stepSize =
        settings.stepSize() == null
            ? new DualAveraging(settings.targetAccept(), largestStep)
            : null;
  }

  /**
   * Returns the first step size. The chain has the {@code fixed} metric if it neither tunes one nor
   * starts with one.
   */
  public double begin(double guess, Integrator integrator, Metric fixed) {
    if (warm) {
      if (stepSize != null) {
        stepSize.restart(guess);
      }
      return guess;
    }
    if (!keepsHessian) {
      space.change(metric == null ? fixed : metric.diagonal(), point);
    }
    return restart(guess, integrator);
  }

  /** Learns from an iteration, counted from 1, and returns the step size for the next. */
  public double observe(
      int iteration,
      double used,
      Transition.Outcome outcome,
      Integrator integrator,
      Target target) {
    double step = used;
    if (stepSize != null) {
      double next = stepSize.update(outcome.acceptance);
      step = iteration == length ? stepSize.settled() : next;
    }
    if (metric != null && iteration <= metricEnd) {
      Metric next = metric.observe(iteration, point, outcome);
      if (next != null) {
        space.change(next, point);
      }
      double factor = metric.choose(target, space, point, iterations - iteration);
      if (stepSize != null && factor != 1) {
        stepSize.rescale(factor);
        step *= factor;
      }
      if (iteration == FIRST_RESTART || iteration == earlyEnd) {
        step = restart(step, integrator);
      }
      stalled = outcome.moved && used > CRAWL ? 0 : stalled + 1;
      if (stalled == MOST_STALLED) {
        stalled = 0;
        step = recover(metric, step, integrator);
      }
    }
    return step;
  }

  /** Goes back to the diagonal metric, if a step would then reach much further. */
  private double recover(MetricAdaptation adaptation, double step, Integrator integrator) {
    Metric suspect = space.metric;
    if (suspect instanceof Metric.Diagonal || stepSize == null) {
      return step;
    }
    double reach = logReach(step, integrator);
    space.change(adaptation.diagonal(), point);
    if (logReach(step, integrator) < reach + Math.log(BETTER)) {
      space.change(suspect, point);
      return step;
    }
    adaptation.forget();
    return restart(step, integrator);
  }

  /**
   * The log of the length of a good step, in the model's coordinates and in a typical direction.
   */
  private double logReach(double guess, Integrator integrator) {
    return Math.log(StepSizeSearch.from(guess, integrator, point, random))
        + space.metric.logVolume() / point.position.length;
  }

  private double restart(double guess, Integrator integrator) {
    if (stepSize == null) {
      return guess;
    }
    double found = Math.min(largestStep, StepSizeSearch.from(guess, integrator, point, random));
    stepSize.restart(found);
    return found;
  }

  public void write(ByteWriter out) {
    out.integer(stalled);
    if (metric != null) {
      metric.write(out);
    }
    if (stepSize != null) {
      stepSize.write(out);
    }
  }

  public void restore(ByteReader in) {
    stalled = in.version() < 2 ? 0 : in.integer();
    if (metric != null) {
      metric.restore(in);
    }
    if (stepSize != null) {
      stepSize.restore(in);
    }
  }
}
