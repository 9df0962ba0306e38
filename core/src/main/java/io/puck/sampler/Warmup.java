package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import org.jspecify.annotations.Nullable;

/** The tuning of step size and metric, as a state that moves on with each iteration. */
final class Warmup {

  private static final double EARLY_SHARE = 0.3;
  private static final double METRIC_SHARE = 0.85;

  /** By this iteration the first guess at the metric is gone, and the step size that suited it. */
  private static final int FIRST_RESTART = 5;

  /** A rotation is exact at any angle, but NUTS must see it turn. */
  private static final double LARGEST_ANGLE = 1.1;

  private final double largestStep;
  private final boolean keepsHessian;
  private final boolean warm;
  private final int length;
  private final int earlyEnd;
  private final int metricEnd;
  private final @Nullable MetricTuning metric;
  private final @Nullable DualAveraging stepSize;

  /**
   * A chain that starts at a mode has the metric of the Hessian there. A warm one keeps its metric.
   */
  Warmup(Plan plan, Point start) {
    Settings settings = plan.settings();
    boolean atMode = plan.modes.length > 0;
    this.warm = plan.isWarm();
    this.length = settings.warmup();
    this.earlyEnd = (int) (EARLY_SHARE * length);
    this.metricEnd = (int) (METRIC_SHARE * length);
    this.keepsHessian =
        settings.integrator().isSplit()
            || (atMode
                && (settings.metric() == Settings.MetricKind.DENSE
                    || settings.metric() == Settings.MetricKind.LOW_RANK));
    boolean tunesMetric =
        settings.metric() != Settings.MetricKind.UNIT
            && length > 0
            && !warm
            && !settings.integrator().isSplit();
    this.metric =
        tunesMetric
            ? new MetricTuning(
                settings.metric(), earlyEnd, metricEnd, start.modelGradient, keepsHessian)
            : null;
    this.largestStep = settings.integrator().isSplit() ? LARGEST_ANGLE : Double.POSITIVE_INFINITY;
    this.stepSize =
        settings.stepSize() == null
            ? new DualAveraging(settings.targetAccept(), largestStep)
            : null;
  }

  /** The chain has the {@code fixed} metric if it neither tunes one nor starts with one. */
  void begin(ChainState state, Integrator integrator, Metric fixed) {
    if (warm) {
      if (stepSize != null) {
        stepSize.restart(state.stepSize);
      }
      return;
    }
    if (!keepsHessian) {
      state.space.change(metric == null ? fixed : metric.diagonal(), state.point);
    }
    restart(state, integrator);
  }

  /** Learns from the iteration that the state has just finished. */
  void observe(ChainState state, Transition.Outcome outcome, Integrator integrator) {
    int iteration = state.iteration;
    if (stepSize != null) {
      double next = stepSize.update(outcome.acceptance);
      state.stepSize = iteration == length ? stepSize.settled() : next;
    }
    if (metric != null && iteration <= metricEnd) {
      Metric next = metric.observe(iteration, state.point, outcome.moved);
      if (next != null) {
        state.space.change(next, state.point);
      }
      if (iteration == FIRST_RESTART || iteration == earlyEnd) {
        restart(state, integrator);
      }
    }
  }

  private void restart(ChainState state, Integrator integrator) {
    if (stepSize != null) {
      state.stepSize =
          Math.min(
              largestStep,
              StepSizeSearch.from(state.stepSize, integrator, state.point, state.random));
      stepSize.restart(state.stepSize);
    }
  }

  void write(ByteWriter out) {
    if (metric != null) {
      metric.write(out);
    }
    if (stepSize != null) {
      stepSize.write(out);
    }
  }

  void restore(ByteReader in) {
    if (metric != null) {
      metric.restore(in);
    }
    if (stepSize != null) {
      stepSize.restore(in);
    }
  }
}
