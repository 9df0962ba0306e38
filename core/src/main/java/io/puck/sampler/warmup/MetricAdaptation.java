package io.puck.sampler.warmup;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.density.Target;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.Transition;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Learns the metric in warm-up on nutpie's schedule. The working window holds between one and two
 * periods of draws: at the end of each period, a background window that holds one replaces it.
 */
final class MetricAdaptation {

  private static final int EARLY_PERIOD = 10;
  private static final int FIRST_LATE_PERIOD = 80;
  private static final double GROWTH = 1.5;

  private final Settings.MetricKind kind;
  private final int earlyEnd;
  private final int end;
  private final int fewestDraws;
  private final double[] scales;
  private AdaptationWindow working;
  private AdaptationWindow background;
  private int latePeriod = FIRST_LATE_PERIOD;
  private boolean correlated;
  private final MetricChoice choice;

  /** Whether the latest iteration is one after which {@code auto} chooses. */
  private boolean due;

  /**
   * Tunes until iteration {@code end}, with short periods until {@code earlyEnd}. A chain that
   * {@code hasHessian} for its metric keeps that until a long window can do better.
   */
  MetricAdaptation(
      Settings.MetricKind kind, int earlyEnd, int end, double[] startGradient, boolean hasHessian) {
    this.fewestDraws = hasHessian ? FIRST_LATE_PERIOD : 3;
    this.correlated = hasHessian;
    this.kind = kind;
    this.choice = new MetricChoice(startGradient.length);
    this.earlyEnd = earlyEnd;
    this.end = end;
    this.scales =
        Arrays.stream(startGradient)
            .map(g -> g == 0 ? 1 : Math.min(1e10, 1 / Math.sqrt(Math.abs(g))))
            .toArray();
    this.working = newWindow();
    this.background = newWindow();
  }

  Metric diagonal() {
    return new Metric.Diagonal(scales.clone());
  }

  /** Takes the state after an iteration, counted from 1, and returns a new metric if one is due. */
  @Nullable Metric observe(int iteration, PhasePoint point, Transition.Outcome outcome) {
    choice.observe(iteration, outcome.steps);
    if (outcome.moved) {
      working.add(point);
      background.add(point);
    }
    int period = iteration <= earlyEnd ? EARLY_PERIOD : latePeriod;
    boolean switching = background.count() >= period && iteration + period <= end;
    if (switching) {
      working = background;
      background = newWindow();
      latePeriod = iteration <= earlyEnd ? latePeriod : (int) (latePeriod * GROWTH);
    }
    boolean late = iteration == end || (switching && iteration > earlyEnd);
    due =
        kind == Settings.MetricKind.AUTO
            && working.count() >= Math.max(fewestDraws, MetricChoice.FEWEST_DRAWS)
            && (late || (iteration == earlyEnd / 2 && scales.length > MetricChoice.MOST_ESTIMATED));
    if (working.count() < fewestDraws) {
      return null;
    }
    working.updateScales(scales);
    if (due || !isEstimated() || !(switching || iteration == end)) {
      return correlated ? null : diagonal();
    }
    correlated = true;
    return kind == Settings.MetricKind.DENSE
        ? FisherMetric.estimate(working, scales, 1).toFull()
        : FisherMetric.estimate(working, scales, FisherMetric.LOW_RANK_CUTOFF);
  }

  /** Whether the correlations are estimated from the draws. */
  private boolean isEstimated() {
    return kind == Settings.MetricKind.AUTO
        ? choice.estimates()
        : kind != Settings.MetricKind.DIAGONAL;
  }

  /**
   * Where a choice is due, changes the metric, and returns how many times as long a step should be.
   * Otherwise 1.
   */
  double choose(Target target, WhitenedSpace space, PhasePoint point, double iterationsAhead) {
    if (!due) {
      return 1;
    }
    MetricChoice.Chosen chosen = choice.choose(target, space, working, scales, iterationsAhead);
    correlated = !(chosen.metric() instanceof Metric.Diagonal);
    space.change(chosen.metric(), point);
    return chosen.stepFactor();
  }

  /** Drops the correlations, and the draws that were made under them. */
  void forget() {
    correlated = false;
    working = newWindow();
    background = newWindow();
  }

  private AdaptationWindow newWindow() {
    boolean fewKept =
        kind == Settings.MetricKind.AUTO && scales.length > MetricChoice.MOST_ESTIMATED;
    return new AdaptationWindow(
        scales.length,
        kind == Settings.MetricKind.DIAGONAL
            ? 0
            : fewKept ? MetricChoice.KEPT_DRAWS : Integer.MAX_VALUE);
  }

  void write(ByteWriter out) {
    out.vector(scales).integer(latePeriod).flag(correlated);
    working.write(out);
    background.write(out);
    if (kind == Settings.MetricKind.AUTO) {
      choice.write(out);
    }
  }

  void restore(ByteReader in) {
    in.fill(scales);
    latePeriod = in.integer();
    correlated = in.flag();
    working.restore(in);
    background.restore(in);
    if (kind == Settings.MetricKind.AUTO) {
      choice.restore(in);
    }
  }
}
