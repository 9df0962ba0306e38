package io.puck.sampler.warmup;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Dense;
import io.puck.model.density.Target;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.warmup.Appraiser.Appraisal;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * For {@code --metric auto}: makes richer metrics than the diagonal one, and keeps one only where
 * it saves work. No clock is read, so the choice is the same in every run.
 */
final class MetricChoice {
  static final int FEWEST_DRAWS = 10;

  /** Correlations are estimated from the draws for at most so many coordinates. */
  static final int MOST_ESTIMATED = 1000;

  /** Beyond that, only the latest draws are kept. */
  static final int KEPT_DRAWS = 48;

  /**
   * With more coordinates, an estimate from a long window is dear and noisy, and is made only if
   * trajectories are long.
   */
  private static final int FEW = 150;

  /** In steps, over the fourth root of the dimension. A standard normal takes about 4. */
  private static final double LONG = 12;

  private static final double FORGETTING = 0.1;

  /** The trajectories of the first iterations are long on any posterior. */
  private static final int SETTLING = 50;

  /** How much cheaper one metric must seem, to replace the diagonal one or the estimate. */
  private static final double MARGIN = 1.15;

  /**
   * Where trajectories are long, the posterior is far from normal, and its Hessians may mislead.
   */
  private static final double WARY_MARGIN = 2;

  /** Of the passes that the chain has ahead of it, making one metric may take this share. */
  private static final double SHARE = 0.15;

  private final int dimension;

  /** A moving geometric mean, for each iteration. */
  private double steps = 1;

  private boolean wasHard;
  private boolean hasProbed;
  private @Nullable Sparsity sparsity;

  /** The metric to go on with, and how many times as long its steps should be. */
  record Chosen(Metric metric, double stepFactor) {}

  MetricChoice(int dimension) {
    this.dimension = dimension;
  }

  void observe(int iteration, int stepsTaken) {
    steps *= Math.pow(Math.max(1, stepsTaken) / steps, FORGETTING);
    wasHard |= iteration >= SETTLING && isHard();
  }

  private boolean isHard() {
    return steps > LONG * Math.pow(dimension, 0.25);
  }

  /** Whether correlations are worth estimating from the draws. */
  boolean estimates() {
    return dimension <= (wasHard ? MOST_ESTIMATED : FEW);
  }

  Chosen choose(
      Target target,
      WhitenedSpace space,
      AdaptationWindow window,
      double[] scales,
      double iterationsAhead) {
    double ahead = steps * iterationsAhead;

    Optional<Metric> estimate =
        estimates()
            ? Optional.of(FisherMetric.estimate(window, scales, FisherMetric.LOW_RANK_CUTOFF))
            : Optional.empty();
    if (MeanHessian.POINTS * HessianMetric.LANCZOS_STEPS > SHARE * ahead) {
      return new Chosen(estimate.orElseGet(() -> new Metric.Diagonal(scales.clone())), 1);
    }
    MeanHessian hessian = MeanHessian.atPairs(target, space, window, scales);
    Dense.Eigen extremes = HessianMetric.extremes(hessian, window);
    Appraiser appraiser =
        new Appraiser(
            MeanHessian.atDraws(target, space, window, scales), window, extremes, target.work());
    Appraisal current = appraiser.of(space.metric);
    Appraisal diagonal = appraiser.of(new Metric.Diagonal(scales.clone()));
    Appraisal best =
        HessianMetric.lowRank(extremes, hessian.scales).stream()
            .map(appraiser::of)
            .reduce(current, MetricChoice::cheaper);
    // What a perfect metric would leave room for, in each step and in the making.
    double mostWork = best.cost() / MARGIN - diagonal.work();
    double mostPasses = ahead * Math.min(SHARE, mostWork / current.cost() / 2);
    if (!hasProbed && scales.length < mostPasses) {
      hasProbed = true;
      sparsity = Sparsity.of(hessian).orElse(null);
    }
    if (sparsity != null) {
      best =
          HessianMetric.sparse(hessian, sparsity, window, mostPasses, mostWork).stream()
              .map(appraiser::of)
              .reduce(best, MetricChoice::cheaper);
    }
    best = unlessCheaper(diagonal, best, MARGIN);
    if (estimate.isPresent()) {
      best = unlessCheaper(appraiser.of(estimate.get()), best, isHard() ? WARY_MARGIN : MARGIN);
    }
    double factor = current.stiffness() / best.stiffness();
    return new Chosen(best.metric(), factor > 0 && Double.isFinite(factor) ? factor : 1);
  }

  private static Appraisal cheaper(Appraisal old, Appraisal fresh) {
    return unlessCheaper(old, fresh, 1);
  }

  private static Appraisal unlessCheaper(Appraisal usual, Appraisal rival, double margin) {
    return rival.cost() * margin < usual.cost() ? rival : usual;
  }

  void write(ByteWriter out) {
    out.real(steps).flag(wasHard).flag(hasProbed).optional(sparsity, each -> each.write(out));
  }

  void restore(ByteReader in) {
    steps = in.real();
    wasHard = in.flag();
    hasProbed = in.flag();
    sparsity = in.optional(() -> Sparsity.read(in));
  }
}
